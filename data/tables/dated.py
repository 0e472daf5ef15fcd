"""Deaths by day, week, month or quarter: new or cumulative, with or without ages."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.provenance import Source
from core.series import DAY, Cause, Series, Step
from core.types import Array, Dates, Ints, Sex
from data.options import ReadOptions
from data.places import named_after
from data.sources import noted
from data.tables.age_grid import gridded
from data.tables.layout import Layout
from data.tables.observations import Block, measures_by_place
from data.tables.table import Table

_COVID = re.compile(r"covid|corona|sars-cov|\bcases\b|\bcasos\b|\bpcr\b|confirmed", re.I)
_SPACINGS: dict[Step, tuple[int, int]] = {
    "day": (1, 1),
    "week": (7, 7),
    "month": (28, 31),
    "quarter": (90, 92),
}
_MOST_PERIODS = 10_000_000  # of all places together, gaps included
_FROM_NOTHING = 20
_FEWEST_CHANGES = 10


def series_of(
    table: Table, layout: Layout, blocks: Sequence[Block], source: Source, options: ReadOptions
) -> list[Series]:
    by_place = measures_by_place(blocks)
    found, size = [], 0
    for measure in ("deaths", "covid"):
        own = [block for block in blocks if block.measure == measure]
        if not own:
            continue
        cumulative = _is_cumulative(table, own, options)
        beside_covid = any(block.measure == "covid" for block in blocks)
        cause = _cause(table, measure, cumulative, beside_covid, options)
        if lone := [b.place.name for b in own if b.place and len(b.periods) < 2]:
            table.note(f"Left out of {table.file.name}, with one date only: {', '.join(lone[:5])}.")
        for block in own:
            others = by_place[block.place]
            series = _series(table, layout, block, others, source, cause, cumulative)
            size += len(series.days) if series else 0
            if size > _MOST_PERIODS:
                raise table.file.error("its dates span too long for so many places: split it")
            found += [series] if series else []
    if not found:
        raise table.file.unknown("it holds no deaths for two dates or more")
    return found


def _cause(
    table: Table, measure: str, cumulative: bool, beside_covid: bool, options: ReadOptions
) -> Cause:
    if measure == "covid":
        return "covid"
    if beside_covid or options.cause:
        return "all" if beside_covid else options.cause or "all"
    said = f"{table.file.name} {table.title} {' '.join(table.headings[:40])}".replace("_", " ")
    if re.search(r"all.cause", said, re.I) or not (cumulative or _COVID.search(said)):
        table.note(f"{table.file.name} is read as deaths from all causes; if not, set the cause.")
        return "all"
    table.note(f"{table.file.name} is read as reported COVID-19 deaths; if not, set the cause.")
    return "covid"


def _is_cumulative(table: Table, blocks: Sequence[Block], options: ReadOptions) -> bool:
    if options.counts or blocks[0].cumulative is not None:
        return options.counts == "cumulative" if options.counts else bool(blocks[0].cumulative)
    steps = [np.diff(v, axis=0).ravel() for block in blocks for v in block.values.values()]
    changes = np.concatenate(steps)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    if falls >= 0.2 * (rises + falls):
        return False
    if rises < _FEWEST_CHANGES or falls > 0.05 * rises:
        raise table.file.error(
            "its counts mostly rise, so they may be new or cumulative: "
            "say which (--counts new or cumulative)"
        )
    table.note(f"The counts of {table.file.name} hardly ever fall, so they are read as cumulative.")
    return True


def _series(
    table: Table,
    layout: Layout,
    block: Block,
    others: dict[str, Block],
    source: Source,
    cause: Cause,
    cumulative: bool,
) -> Series | None:
    block, notes = _dated_only(block)
    if len(block.periods) < 2:
        return None
    grid = gridded(table, block)
    step, edges, slots = _calendar(table, layout, block)

    def spread(values: Array) -> Array:
        full = np.full((len(edges) - 1, *values.shape[1:]), np.nan)
        full[slots] = values
        return full

    deaths: dict[Sex, Array] = {sex: spread(values) for sex, values in grid.values.items()}
    known = np.flatnonzero(np.any([np.isfinite(v.sum(axis=-1)) for v in deaths.values()], axis=0))
    if len(known) < 2:
        return None
    kept = slice(known[0], known[-1] + 1)
    deaths = {sex: values[kept] for sex, values in deaths.items()}
    first_count = max(float(np.nansum(values[0])) for values in deaths.values())
    from_nothing = cumulative and first_count < _FROM_NOTHING
    if cumulative:
        before = 0 if from_nothing else np.nan
        deaths = {sex: np.diff(v, axis=0, prepend=before) for sex, v in deaths.items()}
    expected = _all_together(table, others.get("expected"), block)
    people = _all_together(table, others.get("population"), block)
    place = block.place or named_after(table.file.name)
    return Series(
        place,
        noted(source, *table.notes, *notes, *grid.notes),
        cause,
        step,
        edges[known[0] : known[-1] + 2],
        deaths,
        grid.ages,
        None if expected is None else spread(expected)[kept],
        None if people is None else float(people[np.isfinite(people)][-1]) or None,
        from_nothing,
    )


def _dated_only(block: Block) -> tuple[Block, list[str]]:
    dated = np.array([period.kind != "unknown" for period in block.periods])
    lost = max(float(np.nanmax(v[~dated], axis=-1, initial=0).sum()) for v in block.values.values())
    kept = replace(
        block,
        periods=[period for period in block.periods if period.kind != "unknown"],
        rows=block.rows[dated],
        values={sex: values[dated] for sex, values in block.values.items()},
    )
    return kept, [f"About {lost:,.0f} deaths of unknown week are left out."] if lost else []


def _all_together(table: Table, block: Block | None, like: Block) -> Array | None:
    """Summed over ages and sexes."""
    if block is None or (block := _dated_only(block)[0]).periods != like.periods:
        return None
    if len(block.groups) > 1 and block.measure == "population":
        return None
    values = gridded(table, block).values
    if "both" not in values and len(values) < 2:
        return None
    total = (values["both"] if "both" in values else values["female"] + values["male"]).sum(axis=-1)
    return total if np.isfinite(total).any() else None


def _calendar(table: Table, layout: Layout, block: Block) -> tuple[Step, Dates, Ints]:
    """The step, the edges of all periods from first to last, and where each row belongs."""
    ordinals = np.array([period.first.toordinal() for period in block.periods])
    days = np.datetime64("0001-01-01") + (ordinals - 1) * DAY  # far faster than from dates
    kinds = {period.kind for period in block.periods}
    gaps = np.diff(days) // DAY
    usual = int(np.sort(gaps)[(len(gaps) - 1) // 2])
    named: list[Step] = [s for s in _SPACINGS if s in kinds]
    step = next(iter(named or [s for s, (a, b) in _SPACINGS.items() if a <= usual <= b]), None)
    if step is None or len(kinds) > 1:
        raise table.error(
            "the dates are not daily, weekly, monthly or quarterly throughout: use one spacing",
            int(block.rows[1]),
        )
    if step in ("day", "week"):
        length = _SPACINGS[step][0]
        if step == "week" and kinds == {"date"} and "start" not in layout.keys:
            days = days - 6 * DAY
            if "end" not in layout.keys:
                table.note(f"Each date of {table.file.name} is read as the last day of its week.")
        offsets = (days - days[0]) // DAY
        edges = days[0] + np.arange(0, offsets[-1] + length + 1, length) * DAY
    else:
        length = 1 if step == "month" else 3
        months = days.astype("datetime64[M]").astype(np.int64) // length * length
        offsets = months - months[0]
        firsts = months[0] + np.arange(0, offsets[-1] + length + 1, length)
        edges = firsts.astype("datetime64[M]").astype("datetime64[D]")
    odd = (offsets % length != 0) | np.append(False, np.diff(offsets) == 0)
    if odd.any():
        problem = f"this date is out of step with the other {step}s: correct it"
        raise table.error(problem, int(block.rows[odd.argmax()]))
    return step, edges, offsets // length
