"""A ranking of places by the MUL of a quarter, in words."""

from collections import Counter

from core.dated.losses import is_new
from core.mortality.population import PEOPLE
from lifeshock.results.ranking import PlaceQuarters, Ranking
from lifeshock.text.baseline import label_in_words
from lifeshock.text.dated import deaths_from
from lifeshock.text.words import SEX_LABELS, period_name, the, years

MARK = "† (pale) The quarter holds flagged days, or its place has a warning."


def title(found: Ranking) -> str:
    """A place with a warning, or with no peak of its own, never tops it calmly."""
    top, quarter = found.places[0], period_name(found.quarter)
    series, period = top.series, top.quarters[found.quarter]
    mul = "the MUL" + f" of {PEOPLE[found.sex]}" * (found.sex != "both")
    mul += f" due to {_deaths(top)}" * (series.cause != "all")
    if round(period.mul, 2) <= 0:
        return f"In {quarter} {mul} was above zero in no place that can be ranked"
    size = f"{'an estimated ' * top.is_estimated}{years(period.mul)}"
    said = f"In {quarter} {mul} was highest in {the(series.place)}, at {size}"
    said += f" against {top.against}" * (found.is_baseline_chosen and series.cause == "all")
    said += ", with no other place ranked" * (len(found.places) == 1)
    if top.warnings:
        return f"{said}, but that figure has a warning"
    if period.flagged:
        return f"{said}, but that figure holds flagged days"
    return f"{said}{', but its own curve has no peak then' * found.top_has_no_peak}"


def _deaths(place: PlaceQuarters) -> str:
    series = place.series
    if series.cause == "all":
        return "deaths from all causes"
    return deaths_from(series.cause_name, is_new=is_new(series))


def subtitle(found: Ranking) -> str:
    return (
        f"Years lost, averaged over all who died, counting {_deaths(found.places[0])}. "
        f"{SEX_LABELS[found.sex]}. {' '.join(basis(found))}"
    )


def _extent(found: Ranking) -> str:
    ranked, others = len(found.places), len(found.left_out)
    if not others:
        return "Every loaded place with such a series is ranked."
    return (
        f"Of the {ranked + others:,} loaded places with such a series, {others:,} "
        f"{'is' if others == 1 else 'are'} left out."
    )


def label(place: PlaceQuarters) -> str:
    return f"{place.label}, against {place.against}" if place.series.cause == "all" else place.label


def basis(found: Ranking) -> list[str]:
    """Who is left out, what the figures rest on, and where that differs between the places."""
    places = found.places

    def of(count: int) -> str:
        return f"{count} of the {len(places)} places" if count < len(places) else "each place"

    baselines = Counter(place.against for place in places)
    usual, count = baselines.most_common(1)[0]
    against = f"The baseline is {label_in_words(usual)} for {of(count)}"
    against += ", and the others have their own." if len(baselines) > 1 else "."
    if (top := places[0]).against != usual:
        against += f" That of {the(top.series.place)} is {label_in_words(top.against)}."
    rough, estimated = sum(p.approximate for p in places), sum(p.is_estimated for p in places)
    said = [
        _extent(found),
        against * (places[0].series.cause == "all"),
        f"The life table is approximate for {of(rough)}." * bool(rough),
        f"For {of(estimated)}, the deaths of {PEOPLE[found.sex]} are estimated from those of both "
        "sexes." * bool(estimated),
    ]
    return list(filter(None, said))
