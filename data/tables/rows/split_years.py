"""Give years that do not end in December one number each, and their months the right year."""

import re
from collections.abc import Iterable

from core.notes import Note
from data.options import FileOptions
from data.tables.coded import Coded
from data.tables.labels.roles import MIXED, TIME_ROLES
from data.tables.labels.split_years import SplitYear, split_year_in, year_described
from data.tables.labels.times import Time
from data.tables.labels.vocabulary import senses_of
from data.tables.layout.context import Context
from data.tables.rows.figures import Figures
from data.tables.tidy import Period

_WITH_A_SLASH = re.compile(r"(?<![\d/])\d{4} ?/ ?(\d\d){1,2}(?![\d/])")
_LABELS_SEARCHED, _FOOTNOTES_SEARCHED = 3, 40

Times = Coded[Time | None]


def with_split_years(
    times: Times, figures: Figures, context: Context, options: FileOptions, notes: list[Note]
) -> Times:
    """A year that is written as 2019/20 goes by the year in which it ends."""
    known = [time for time in times.present() if time and time.year and not time.total]
    if not known or any(figures.times("start", "end").present()):
        return times
    lines = [*options.year[:1], *_texts_of_time(figures), *context.lines]
    measures = set(figures.said("measure").present()) - {None}
    measures = measures or {options.measure or context.measure()}
    split = split_year_in([*lines, *(_footnotes(figures) if "deaths" in measures else ())])
    if (split and known[0].week == 1) or (known[0].quarter and (split or _are_two_years(known))):
        notes += _of_numbered_parts(figures, known)
    last_month = split.last_month if split else None
    is_finer = any(t.week or t.quarter or t.month not in (None, last_month) for t in known)
    if is_finer or len({time.day for time in known} - {None}) > 1:
        return _with_months_in_their_years(times, known, split)
    is_pooled = bool(measures & {"rates", "qx"}) or not _look_split(known, lines)
    if _are_two_years(known) and (split or not is_pooled):
        split = SplitYear(last_month, "end")
    elif split is None or any(time.last_year for time in known):
        return times
    elif measures == {"population"} and not any("average" in senses_of(line) for line in lines):
        return times.map(
            lambda time: _numbered(time) if time and time in known else time
        )  # of one day
    elif any(time.month for time in known):
        split = SplitYear(last_month, "end")
    numbered = {time: _numbered(time) for time in known}
    notes.append(split.note(figures.table.file, (t.year or 0 for t in numbered.values())))
    return times.map(lambda time: numbered.get(time, time) if time else None)


def _numbered(time: Time) -> Time:
    year = time.last_year or time.year or 0
    return Time(year, period=Period.of_year(year))


def _footnotes(figures: Figures) -> list[str]:
    """Those that say when all years end, as "Years end on 30 June" does."""
    lines = figures.table.footer.splitlines()[:_FOOTNOTES_SEARCHED]
    general = (line for line in lines if not re.search(r"\d{4}", line))
    return [line for line in general if (found := year_described(line)) and found.named_after]


def _of_numbered_parts(figures: Figures, known: list[Time]) -> list[Note]:
    """Week 1 of a financial year may be in April, or in January."""
    file, unit = figures.table.file, "quarter" if known[0].quarter else "week"
    if known[0].is_date or sum(d.role in TIME_ROLES for d, _ in figures.meanings) < 2:
        return []
    if _are_two_years(known):
        raise file.error(
            f"its {unit}s are numbered within years that are not calendar years: give each "
            f"{unit}'s last day"
        )
    text = (
        f"The {unit}s of {file.name} are read as counted from January, although it speaks of years "
        "that are not calendar years."
    )
    return [file.note("parts of split years", text, "warning")]


def _texts_of_time(figures: Figures) -> Iterable[str]:
    for dimension, _ in figures.meanings:
        if dimension.role in TIME_ROLES or (dimension.role == MIXED and dimension.runs_across):
            labels = dimension.labels.present()[:_LABELS_SEARCHED]
            yield from (dimension.name, *(f"{dimension.name} {label}" for label in labels))


def _are_two_years(times: list[Time]) -> bool:
    return all(time.last_year == (time.year or 0) + 1 for time in times)


def _look_split(times: list[Time], lines: list[str]) -> bool:
    """Counts for 2018-2019 and 2019-2020 are no sums of two years, nor are those for 2019/20."""
    overlap = {time.year for time in times} & {time.last_year for time in times}
    return bool(overlap) or any(map(_WITH_A_SLASH.search, lines))


def _with_months_in_their_years(times: Times, known: list[Time], split: SplitYear | None) -> Times:
    """Under 2019/20, or under 2020 of "years to March", April is of 2019."""
    monthly = [time for time in known if time.month and not time.week]
    months = list(dict.fromkeys(t.month or 0 for t in monthly if t.year == monthly[0].year))
    first = (split.last_month or 0) + 1 if split and split.last_month else None
    wraps = len(months) > 2 and months[0] > 1 and months[1] == months[0] % 12 + 1 and 1 in months
    if monthly and _are_two_years(monthly):
        first, back = first or (months[0] if wraps else None), 0
    elif split and split.named_after and wraps and months[0] == first:
        back = split.named_after == "end"
    else:
        return times
    if first is None:
        return times
    moved = {
        t: t._replace(year=(t.year or 0) - back + ((t.month or 0) < first), last_year=None)
        for t in monthly
    }
    return times.map(lambda time: moved.get(time, time) if time else None)
