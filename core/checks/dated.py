"""Signs that deaths by day, week or month are wrong. They are flagged and never changed."""

import numpy as np

from core.checks.outliers import is_code
from core.dated.series import Series, year_of
from core.notes import Note
from core.span import day_in_words
from core.types import Array, Ints, Sex

_TIMES = 3
_SPARE_SHARE, _SPARE_DEATHS = 0.05, 10
_REACH = 3


def codes_for_missing(series: Series) -> list[Note]:
    for table in series.deaths.values():
        for deaths in table.T:
            odd = [i for i in np.flatnonzero(is_code(deaths)).tolist() if _stands_out(deaths, i)]
            if odd:
                text = (
                    f"{_when(series, odd[0])} there are {deaths[odd[0]]:,.0f} deaths, far more "
                    "than before and after: that looks like a code for a missing figure."
                )
                return [Note("missing code", text, "doubt", years=_years(series, np.array(odd)))]
    return []


def _stands_out(deaths: Array, i: int) -> bool:
    real = np.flatnonzero(np.isfinite(deaths) & ~is_code(deaths))
    near = deaths[[*real[real < i][-_REACH:], *real[real > i][:_REACH]]]
    return len(near) > 0 and bool(deaths[i] > _TIMES * near.max())


def part_above_whole(part: Series, whole: Series) -> list[Note]:
    """Only where both are counted over the same periods."""
    sex: Sex | None = next((sex for sex in part.sexes if sex in whole.sexes), None)
    shared, in_part, in_whole = np.intersect1d(part.edges, whole.edges, return_indices=True)
    if sex is None or part.step != whole.step or len(shared) < 2:
        return []
    some, every = (
        s.of(sex).sum(axis=-1)[at[:-1]] for s, at in ((part, in_part), (whole, in_whole))
    )
    above = np.flatnonzero(some > every * (1 + _SPARE_SHARE) + _SPARE_DEATHS)
    if not len(above):
        return []
    worst = above[(some - every)[above].argmax()]
    text = (
        f"{_when(whole, in_whole[worst])} the {part.cause_name} deaths ({some[worst]:,.0f}) "
        f"exceed the deaths from all causes ({every[worst]:,.0f})."
    )
    return [Note("part above whole", text, "warning", years=_years(whole, in_whole[above]))]


def _when(series: Series, period: int) -> str:
    day = series.last_days[period].item()
    start = "On" if series.step == "day" else f"In the {series.step} to"
    return f"{start} {day_in_words(day)}"


def _years(series: Series, periods: Ints) -> tuple[int, ...]:
    return tuple(np.unique(year_of(series.last_days[periods])).tolist())
