// Sorting, filters and the alarm for an old plan. Users' text is only ever read, never written as markup.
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
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const texts = rows.map((row) => plain(row.textContent));

  function filter() {
    const { words, kind, period } = form.elements;
    const wanted = plain(words.value).split(/\s+/);
    rows.forEach((row, at) => {
      row.hidden = !(
        wanted.every((word) => texts[at].includes(word)) &&
        (!kind.value || row.dataset.kinds.split(" ").includes(kind.value)) &&
        (!period.value || row.dataset.period === period.value)
      );
    });
    byId("shown").textContent = `Showing ${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  }
  form.addEventListener("input", filter);
  form.addEventListener("change", filter);
  form.addEventListener("reset", () => setTimeout(filter));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  filter();
})();
