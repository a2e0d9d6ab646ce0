"""An asset's tables and settings as one history: periods of service, and priors."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcorrosion.methods.failure_rate import Gamma
from xlcorrosion.model.questions import InputError, inform
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import shipped, words
from xlcorrosion.studies import suspects
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.failure_rate.records import doubts
from xlcorrosion.studies.failure_rate.records.calendar import Span, from_dates
from xlcorrosion.studies.failure_rate.records.exposure import Period, find_periods
from xlcorrosion.studies.failure_rate.records.priors import read_priors
from xlcorrosion.studies.failure_rate.records.reading import Doubt, Reading, Record
from xlcorrosion.studies.failure_rate.records.rows import read_records, whole_of
from xlcorrosion.studies.failure_rate.schema import EVENTS, PRIORS, dates_of
from xlcorrosion.studies.settings import not_positive, refusal


@dataclass(frozen=True)
class History:
    """`basis` is how the hours were found. Where that is from the calendar, `span` has the dates."""

    periods: list[Period]
    priors: dict[str | None, Gamma]
    basis: str
    counted: bool
    span: Span | None
    reading: Reading


def read_history(inputs: Inputs) -> History:
    """Raises InputError."""
    settings, reading = inputs.settings, Reading()
    tables = [table for table in inputs.tables if table.layout is not PRIORS]
    timed = [table for table in tables if table.layout is not EVENTS]
    basis = settings.text("hours_basis") or _evident_basis(timed, reading)
    if not tables:
        message = "these are priors, but no table has Hours to update them with"
        reading.refuse("priors-alone", inputs.tables[0].place, message, "add the record of failures")
    by_dates = basis == "calendar" or not timed
    if not by_dates and len(timed) < len(tables):
        _beside_hours([each for each in tables if each.layout is EVENTS], timed, inputs, reading)
    records = read_records(tables if by_dates else timed, settings, by_dates, reading)
    if tables and not records and not reading.refusals:
        reading.refuse("no-exposure", tables[0].place, "no row has a date or hours", "give each row one")
    periods: list[Period] = []
    span = None
    # With rows missing, what the others seem to say about their hours would mislead.
    if by_dates and not reading.refusals:
        periods, span = from_dates(records, list(map(whole_of, tables)), inputs, reading)
    elif not reading.refusals:
        periods = find_periods(records, basis, settings.number("meter_start"), reading)
        if basis is None:
            doubts.of_meter(periods, timed, reading)
            doubts.of_modes(periods, reading)
        doubts.of_calendar(periods, basis is not None, reading)
    priors = _priors(inputs, records, reading)
    _check(inputs, records, reading)
    if reading.refusals:
        raise InputError(reading.refusals)
    basis = "calendar" if by_dates else basis or ("shared" if len(periods) < len(records) else "separate")
    return History(periods, priors, basis, all(each.counted for each in records), span, reading)


def _evident_basis(tables: Sequence[Table], reading: Reading) -> str | None:
    """A header may say that its hours are a meter's. On work orders, a few hours each are the crew's."""
    metered = set(shipped("failure_rate")["events"]["metered"])
    if tables and all(metered.intersection(words(each.columns["hours"].header)) for each in tables):
        return "cumulative"
    for table in tables:
        hours = [each for each in table.numbers("hours").tolist() if each > 0]
        is_orders = "breakdown" in table or "order_type" in table
        if is_orders and doubts.look_like_labour(hours, list(filter(None, dates_of(table)))):
            message = (
                f"{quote(table.columns['hours'].header)} seems to be the labour or the downtime of "
                "each order, so "
                "time in service was counted from the dates"
            )
            remedy = (
                'set "Hours basis" to calendar if that is right, or to separate if they are running hours'
            )
            reading.doubts.append(Doubt(inform("maybe-labour", table.place, message, remedy), float("inf")))
            return "calendar"
    return None


def _beside_hours(lists: Sequence[Table], timed: Sequence[Table], inputs: Inputs, reading: Reading) -> None:
    """A list of dates beside a table of hours may repeat its failures, or hold more."""
    listed, known = (
        sum(each.failures for each in read_records(own, inputs.settings, own is lists, Reading()))
        for own in (lists, timed)
    )
    message = f"a list of dates with {listed:,} failures was not added to the {known:,} that have hours"
    remedy = 'put its failures in the table of hours, or set "Hours basis" to calendar'
    question = inform("list-beside-hours", lists[0].place, message, remedy)
    reading.doubts.append(Doubt(question, more_failures=listed if listed != known else 0))


def _priors(inputs: Inputs, records: Sequence[Record], reading: Reading) -> dict[str | None, Gamma]:
    priors = read_priors(inputs, reading)
    if not any(priors) or not (unsorted := [each for each in records if each.failures and not each.mode]):
        return priors
    if None not in priors:
        remedy = "give each failure its mode, or add a prior for All modes"
        reading.refuse("no-mode", unsorted[0].place, "the priors are by failure mode", remedy)
    reading.inform("no-mode", None, "the failures have no modes, so only the prior for all modes was used")
    return {mode: law for mode, law in priors.items() if mode is None}


def _check(inputs: Inputs, records: Sequence[Record], reading: Reading) -> None:
    settings = inputs.settings
    reading.refusals += not_positive(settings, "mission_time")
    if (settings.number("meter_start") or 0) < 0:
        reading.refusals.append(refusal(settings, "meter_start", "cannot be negative"))
    if (end := settings.date("record_end")) and inputs.today.is_before(end):
        reading.questions.append(suspects.of_future(end, settings["record_end"].place))
    # In service is one asset's, so it says nothing of a record of several installations.
    if len({each.installation for each in records}) == 1 and "record_start" not in settings:
        for each in records:
            early = suspects.before_service(each.date, settings.date("in_service"))
            if early and (each.failures or each.hours):
                reading.refuse("before-service", each.dated_at, early, "correct one of them")
