"""Curves of several places: what each one is, and whether their peaks can be ranked."""

from collections.abc import Callable, Sequence
from datetime import date

from lifeshock.results.summary import Summary
from lifeshock.text import baseline, dated, words

_WEEK = 7


def _cause(found: Summary) -> str:
    if found.cause == "all":
        return "all causes"
    return f"{'reported ' * found.is_new_cause}{found.cause_name}"


def _differ(curves: Sequence[Summary], feature: Callable[[Summary], object]) -> bool:
    return len({feature(found) for found in curves}) > 1


def labels(curves: Sequence[Summary], *, windows: bool = True) -> list[str]:
    """Each place's name, with whatever sets its line apart. Sums of periods have no `windows`."""
    features = [_cause, *[dated.window_name] * windows]
    apart = [feature for feature in features if _differ(curves, feature)]
    return [", ".join([found.place.name, *(f(found) for f in apart)]) for found in curves]


def causes(own: Summary, *beside: Summary) -> list[str]:
    """For the lines of one place."""
    curves = own, *beside
    is_mixed = _differ(curves, dated.window_name)
    return [words.capital(_cause(c)) + f", {dated.window_name(c)}" * is_mixed for c in curves]


def why_unranked(curves: Sequence[Summary]) -> str:
    """Empty if the peaks measure the same thing. A longer window flattens a peak."""
    ends = [[found.dates[end] for found in curves] for end in (0, 1)]
    differences = {
        "the deaths that they count": _differ(curves, _cause),
        "the length of their windows": _differ(curves, dated.window_name),
        "the dates that they cover": any((max(e) - min(e)).days > _WEEK for e in ends),
    }
    if named := [name for name, holds in differences.items() if holds]:
        return f"The peaks are not ranked, since the curves differ in {words.listed(named)}."
    unsure = [words.the(c.place) for c in curves if c.doubts or not dated.windows_of(c).peak]
    if unsure:
        return f"The peaks are not ranked, since none can be stated for {words.listed(unsure)}."
    return ""


def title(curves: Sequence[Summary]) -> str:
    first = curves[0]
    if why_unranked(curves):
        own = dated.peak(first)
        return f"In {words.the(first.place)}, {own[0].lower()}{own[1:]}"
    peaks = [
        (p[1], c) for c in curves if (p := dated.windows_of(c).peak) and c.verdict != "ordinary"
    ]
    if not peaks:
        return f"None of these places had a peak {words.between(*_shared_dates(curves))}"
    mul, highest = max(peaks, key=lambda pair: pair[0])
    what = f"{dated.window_name(first)} MUL" if dated.is_standing(first) else "peak"
    warned = ", with a warning" * any(note.weight == "warning" for note in highest.notes)
    return f"The {what} was highest in {words.the(highest.place)}, at {words.years(mul)}{warned}"


def _shared_dates(curves: Sequence[Summary]) -> tuple[date, date]:
    return max(c.dates[0] for c in curves), min(c.dates[1] for c in curves)


def whose(curves: Sequence[Summary], *, brief: bool = False) -> str:
    """The people, the baseline, and all that is not a place's own count.

    `brief` is for a chart under the main one: it names only a chosen baseline, and estimates.
    """
    first, alone = curves[0], len(curves) == 1
    who = words.population(first.place, first.sex) if alone else words.SEX_LABELS[first.sex]
    if brief and any("estimated" in found.basis for found in curves):
        who += " (estimated from both sexes)" if alone else " (estimated where a series lacks them)"
    # The deaths of one cause are counted as they are, and not against a baseline.
    names = {baseline.name(found.against) for found in curves if found.cause == "all"}
    if names and not (brief and all(found.against.is_automatic for found in curves)):
        who += f", against {names.pop() if len(names) == 1 else 'the baseline of each place'}"
    if brief:
        return f"{who}."
    places: dict[str, list[str]] = {}
    for found in curves:
        for text in dated.rests_on(found):
            places.setdefault(text, []).append(words.the(found.place))
    said = [
        text if len(where) == len(curves) else f"For {words.listed(where)}, t{text[1:]}"
        for text, where in places.items()
    ]
    return " ".join([f"{who}.", *said])
