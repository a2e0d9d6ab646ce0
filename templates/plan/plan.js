// Tabs, sorting, filters and the alarm for an old plan. Users' text is only ever read, never written as markup.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);

  // A run that starts before midnight is a day old by morning, so the alarm waits for two.
  function showAge() {
    const now = new Date();
    const today = Date.UTC(now.getFullYear(), now.getMonth(), now.getDate());
    const days = Math.round((today - Date.parse(byId("judged").dateTime)) / 86400000);
    const judged = byId("judged").textContent;
    const alarm =
      days > 1 ? `This plan is ${days} days old: it was judged on ${judged}. The nightly run may have failed, and more may be due than it shows.`
      : days < -1 ? `This plan looks ahead to ${judged}. It does not show today's position.`
      : "";
    byId("age").textContent = days === 0 ? " (today)" : days === 1 ? " (yesterday)" : "";
    if (byId("alarm").textContent !== alarm) byId("alarm").textContent = alarm;
    byId("alarm").hidden = !alarm;
  }
  showAge();
  setInterval(showAge, 60000);

  const body = byId("assets").tBodies[0];
  const rows = [...body.rows];
  const headers = [...byId("assets").querySelectorAll("th[data-sort]")];
  const compare = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" }).compare;

  function sortBy(header) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const key = header.dataset.sort;
    headers.forEach((each) => each.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const sorted = [...rows].sort((a, b) => sign * compare(a.dataset[key], b.dataset[key]));
    body.textContent = "";
    sorted.forEach((row) => body.append(row));
  }
  for (const header of headers) {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...header.childNodes);
    button.addEventListener("click", () => sortBy(header));
    header.append(button);
  }

  const form = byId("filters");
  const views = [...document.querySelectorAll(".view")];
  const openAtFirst = new Set(document.querySelectorAll(".period[open]"));
  const MOST_OPENED = 300;
  let view = views[0];

  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const texts = new Map();
  function textOf(row) {
    if (!texts.has(row)) texts.set(row, plain([...row.cells].map((cell) => cell.textContent).join(" ")));
    return texts.get(row);
  }

  function chosen(name) {
    const control = form.elements[name];
    return control && !control.closest("label").hidden ? control.value : "";
  }

  function filter() {
    const [words, site, action, period, kind] = ["words", "site", "action", "period", "kind"].map(chosen);
    const wanted = plain(words).split(/\s+/).filter(Boolean);
    const count = (some) => some.reduce((sum, row) => sum + Number(row.dataset.jobs || 1), 0);
    const listed = [...view.querySelectorAll(".list tbody tr")];
    for (const row of listed) {
      row.hidden = !(
        wanted.every((word) => textOf(row).includes(word)) &&
        (!site || row.dataset.site === site) &&
        (!action || row.dataset.action === action) &&
        (!period || row.closest(".period").dataset.period === period) &&
        (!kind || row.dataset.kind.split(" ").includes(kind))
      );
    }
    const filtered = Boolean(wanted.length || site || action || period || kind);
    let opened = 0;
    for (const group of view.querySelectorAll(".period")) {
      const found = group.querySelectorAll("tbody tr:not([hidden])").length;
      const cutShort = group.querySelector(".more") && (!period || group.dataset.period === period);
      group.hidden = filtered && !found && !cutShort;
      group.open = filtered ? opened < MOST_OPENED : openAtFirst.has(group);
      opened += found;
    }
    view.querySelector("#timeline")?.toggleAttribute("hidden", filtered);
    const shown = count(listed.filter((row) => !row.hidden));
    byId("shown").textContent = filtered ? `Showing ${shown} of ${count(listed)}` : "";
  }

  function show() {
    view = views.find((each) => `#${each.id}` === location.hash) || views[0];
    views.forEach((each) => (each.hidden = each !== view));
    for (const link of byId("views").children) {
      if (link.hash === `#${view.id}`) link.setAttribute("aria-current", "true");
      else link.removeAttribute("aria-current");
    }
    for (const label of form.querySelectorAll("[data-views]")) {
      label.hidden = !label.dataset.views.split(" ").includes(view.id);
    }
    filter();
  }

  // The address names the view, so that Back from a report returns to it. The page does not jump.
  byId("views").addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    history.replaceState(null, "", link.hash);
    show();
  });
  addEventListener("hashchange", show);
  form.addEventListener("input", filter);
  form.addEventListener("change", filter);
  form.addEventListener("reset", () => setTimeout(filter));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  document.body.classList.add("tabbed");
  show();
})();
