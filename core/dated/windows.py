"""Sums over rolling windows. A window belongs to the year of its last day."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.dated.band import WindowBand, window_band, window_firsts
from core.dated.dates import BAD_DATES, Losses, from_to
from core.dated.losses import PeriodLosses
from core.dated.registration import mask_of
from core.dated.series import DAY, year_of
from core.dated.sums import window_sums
from core.errors import LifeshockError, NotFoundError
from core.span import day_in_words, spans
from core.types import Array, Dates, Mask

_MOST_LISTED = 3


@dataclass(frozen=True, eq=False)
class WindowSums:
    """Windows are labelled by their last day; `observed` and `expected` are sums over them."""

    dates: Dates
    mul: Array
    observed: Array
    expected: Array
    shortcut: Array | None
    """Share × PAYLL, where `mul` comes from deaths by age."""
    flagged: Mask
    """The windows that hold a fall, a backlog, a delay or an undercount."""
    incomplete: Mask
    """The windows that reach into the unfinished end of the series."""
    band: WindowBand | None
    """For deaths from all causes."""


def in_windows(losses: Losses, window: int) -> WindowSums:
    """Those that end within the dates."""
    years = [_of_year(year, window) for year in losses.years]
    every = {name: np.concatenate([year[name] for year in years]) for name in years[0]}
    shown = _within(losses, every["dates"])
    if not np.isfinite(every["mul"][shown]).any():
        raise _no_window(losses, every["dates"][np.isfinite(every["mul"])], bool(shown.any()))
    columns = {name: values[shown] for name, values in every.items()}
    shortcut, by_age = columns.pop("shortcut"), any(y.weights is not None for y in losses.years)
    band = _band(losses, window) if losses.series.cause == "all" else None
    return WindowSums(**columns, shortcut=shortcut if by_age else None, band=band)


def by_years(texts: Mapping[int, str]) -> str:
    """One phrase for what each year has.

    >>> by_years({2020: "as typed", 2021: "as given", 2022: "as given"})
    'for 2020, as typed; for 2021–2022, as given'
    """
    alike = {text: [year for year in texts if texts[year] == text] for text in texts.values()}
    if len(alike) == 1:
        return next(iter(alike))
    parts = [f"for {spans(years)}, {text}" for text, years in alike.items()]
    if len(parts) > _MOST_LISTED:
        return f"{parts[-1]}; each other year has its own"
    return "; ".join(parts)


def _within(losses: Losses, days: Dates) -> Mask:
    return (days >= np.datetime64(losses.start)) & (days <= np.datetime64(losses.end))


def _of_year(losses: PeriodLosses, window: int) -> dict[str, np.ndarray]:
    part = losses.part
    firsts, own = window_firsts(part.edges, part.step, window), _own(losses)

    def sums(values: Array | Mask) -> Array:
        return window_sums(values.astype(float), firsts)[own]

    observed, expected = sums(losses.observed), sums(losses.expected)
    # A large fall in a cumulative count can leave a window with no deaths to divide by.
    divisor = np.where(observed > 0, observed, np.nan)
    tail = mask_of(part, [stretch for stretch in losses.unfinished if stretch.is_tail])
    return {
        "dates": part.last_days[own],
        "mul": sums(losses.lost) / divisor,
        "observed": observed,
        "expected": expected,
        "shortcut": (observed - expected) * losses.payll.years / divisor,
        "flagged": sums(losses.odd | (losses.left_out & ~tail)) > 0,
        "incomplete": sums(tail) > 0,
    }


def _own(losses: PeriodLosses) -> Mask:
    return np.asarray(year_of(losses.part.last_days) == losses.year)


def _band(losses: Losses, window: int) -> WindowBand:
    bands = {
        year.year: vars(
            window_band(year, window, _own(year) & _within(losses, year.part.last_days))
        )
        for year in losses.years
    }
    names = ("beyond", "mul_low", "mul_high", "deaths_low", "deaths_high")
    columns = (np.concatenate([band[name] for band in bands.values()]) for name in names)
    return WindowBand(by_years({year: band["method"] for year, band in bands.items()}), *columns)


def _no_window(losses: Losses, working: Dates, any_ends: bool) -> LifeshockError:
    """`working` are the last days of the windows of those years that have an MUL."""
    series, dates = losses.series, from_to(*losses.asked)
    limits = np.array([np.datetime64(losses.start), np.datetime64(losses.end) + DAY])
    remedy = "choose other dates or a shorter window"
    if len(working):
        nearest = working[abs(working - limits[0]).argmin()].item()
        remedy = f"choose dates that hold {day_in_words(nearest)}"
    reason = f"The {series.name} give no value for a whole window that ends {dates}"
    if not losses.sums(lambda year: year.expected, limits)[1].any():
        reason = f"No expected deaths are known {dates} for the {series.name}"
    elif not any_ends:
        reason = f"No {series.step} of the {series.name} ends {dates}"
        after = series.last_days[series.last_days >= limits[0]][0].item()
        remedy = f"let the dates run to {day_in_words(after)}"
    return NotFoundError(reason, remedy=remedy, kind=BAD_DATES)
