"""Deaths, expected deaths and years lost in each period of one year, before any window."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from core.baselines.years import Baseline, includes_shock, model_for
from core.dated.context import AnnualBasis, SeriesContext
from core.dated.expected import Expectation, baseline_season, expectation
from core.dated.payll import NEW_CAUSES, Payll, PayllChoice, choose_payll, group_years_lost
from core.dated.registration import Unfinished, mask_of, registration
from core.dated.season import period_sums
from core.dated.series import Artefact, Series, year_of
from core.dated.sums import middles, new_years
from core.errors import LifeshockError
from core.mortality.population import PEOPLE
from core.notes import Note
from core.types import Array, Dates, Mask, Sex, ratio

_DAYS_IN_A_YEAR = 365.25


def is_new(series: Series) -> bool:
    """The cause is a shock in itself, and comes on top of the expected deaths."""
    return series.cause in NEW_CAUSES or series.zero_before


def other_deaths(annual: AnnualBasis, part: Series, expected: Array) -> Array:
    """In the periods of `part`. A standing cause is among the expected deaths already."""
    own: Array = part.of(annual.sex).sum(axis=-1)
    if is_new(part):
        return expected
    if (everyone := _all_causes(annual, part)) is not None:
        annual.note(
            "other causes observed",
            "All deaths are those observed from all causes in the same periods.",
        )
        return np.maximum(everyone, own) - own
    _, season = baseline_season(annual, annual.series)
    if season is None:
        annual.note(
            "cause among expected",
            "This cause is taken to be among the expected deaths, not on top of them.",
        )
        return np.maximum(expected, own) - own
    annual.note(
        "other causes expected",
        "Other causes have the expected deaths less this cause's in the baseline years.",
    )
    level = np.full((1, 366), np.nanmean(season.profile.sum(axis=-1)))
    return np.asarray(expected - period_sums(level, annual.year, part.edges)).clip(min=0)


def _all_causes(annual: AnnualBasis, part: Series) -> Array | None:
    history = annual.context.history
    if history is None or annual.sex not in history.sexes:
        return None
    first = int(history.edges.searchsorted(part.edges[0]))
    if not np.array_equal(history.edges[first : first + len(part.edges)], part.edges):
        return None
    annual.credit(history.source, "deaths from all causes")
    lacking = registration(history, annual.sex).lacking
    deaths = np.where(lacking, np.nan, history.of(annual.sex).sum(axis=-1))
    return deaths[first : first + len(part.days)]


def forestalled(annual: AnnualBasis, part: Series, killed: Array, payll: Payll, sex: Sex) -> Array:
    """Competing risks: each period's expected deaths of people whom the cause has already killed.

    They leave the population at risk at their own ages, where they would have died at the
    baseline's rates.
    """
    table, _ = annual.conditions(annual.year, sex)
    victims = payll.victims(annual, sex).clip(min=0)
    years = (middles(part.edges) - middles(part.edges)[0]) / _DAYS_IN_A_YEAR
    survival = np.exp(-years[:, None] * table.mx).clip(min=1e-250)
    entered = np.nan_to_num(killed)[:, None] * victims / victims.sum() / survival
    absent = (np.cumsum(entered, axis=0) - entered / 2) * survival
    return np.asarray(absent @ table.mx * part.days / _DAYS_IN_A_YEAR)


@dataclass(frozen=True)
class Assumptions:
    sex: Sex = "both"
    payll: PayllChoice = "auto"
    expected_deaths: float | None = None
    competing_risks: bool = False


@dataclass(frozen=True, eq=False)
class PeriodLosses:
    """Arrays have one value for each period of `part`, which reaches back before the year."""

    series: Series
    part: Series
    observed: Array
    """Deaths from all causes."""
    expected: Array
    lost: Array
    weights: Array | None
    """The years that a death costs in each age group, where `lost` comes from deaths by age."""
    leverage: float
    """The rise in one sex's deaths for a rise of 1 in the total that they are estimated from."""
    payll: Payll
    expectation: Expectation
    annual: AnnualBasis
    artefacts: tuple[Artefact, ...]
    unfinished: tuple[Unfinished, ...]

    @property
    def year(self) -> int:
        return self.annual.year

    @property
    def limits(self) -> Dates:
        """1 January of this year and of the next."""
        return new_years(np.array([self.year]))

    @property
    def odd(self) -> Mask:
        """The periods with a fall or a backlog, whose deaths still count in totals."""
        days = np.array([artefact.date for artefact in self.artefacts], dtype="datetime64[D]")
        odd = np.zeros(len(self.lost), dtype=bool)
        odd[self.part.last_days.searchsorted(days)] = True
        return odd

    @property
    def left_out(self) -> Mask:
        return mask_of(self.part, self.unfinished)

    @property
    def baseline(self) -> Baseline:
        """As it was used: a trend that played no part is not named."""
        found, annual = self.expectation, self.annual
        if found.annual and found.is_annual and not annual.named:
            return found.annual
        years = annual.named.years if annual.named else found.baseline.years or (annual.year - 1,)
        own = "trend" if found.baseline.trend and found.uses_baseline else "pooled"
        model = model_for(found.annual.model if found.annual else own, len(years))
        return Baseline.over(years, model)

    @property
    def is_approximate(self) -> bool:
        return self.annual.uses_life_table and self.annual.context.approximate

    @property
    def notes(self) -> list[Note]:
        found, year = self.expectation, self.year
        own = [includes_shock(year)] if year in found.baseline.years and found.uses_baseline else []
        return [
            *self.series.source.notes_on([year, *found.baseline.years]),
            *found.baseline.notes,
            *self.annual.notes,
            *own,
        ]


def year_losses(
    series: Series,
    context: SeriesContext,
    baseline: Baseline | None,
    year: int,
    assumed: Assumptions,
    lead: int,
) -> PeriodLosses:
    """From `lead` days before the year to its end. No baseline means the automatic one."""
    start, end, sex = date(year, 1, 1), date(year, 12, 31), assumed.sex
    counted_sex = _counted_sex(series, context, sex)
    checked = registration(series, counted_sex)
    if series.cause == "all" and checked.is_mostly_empty:
        raise _not_all_causes("has months with next to no deaths between its waves")
    # Competing risks need every earlier death of the cause.
    since = min(start, series.edges[0].item()) if assumed.competing_risks else start
    part = _cut(series, start, end, max(lead, (start - since).days))
    annual = AnnualBasis(context, series, counted_sex, baseline, year)
    counted = part.of(counted_sex)[year_of(part.last_days) == year]
    payll = choose_payll(annual, assumed.payll, sex, np.nansum(counted, axis=0))
    found = expectation(annual, part, assumed.expected_deaths)
    by_age = series.cause == "all" and assumed.payll == "auto" and found.deaths.shape[-1] > 1
    expected, excess = _expected_and_excess(annual, part, found, assumed.expected_deaths)
    leverage = 1.0
    if sex != counted_sex:
        usual_share, shock_share = _shares_of_sex(annual, payll, sex, expected.shape[-1] > 1)
        expected, excess = expected * usual_share, excess * shock_share
        leverage = float(np.mean(shock_share) / np.mean(usual_share))
    weights = None
    if by_age:
        weights = group_years_lost(*annual.conditions(year, sex), series.ages)
    lost = excess.sum(axis=-1) * payll.years if weights is None else excess @ weights
    expected, excess = expected.sum(axis=-1), excess.sum(axis=-1)
    if _has_competing_risks(annual, assumed):
        expected = (expected - forestalled(annual, part, excess, payll, sex)).clip(min=0)
    first, last = part.edges[0].item(), part.last_days[-1].item()
    return PeriodLosses(
        series,
        part,
        expected + excess,
        expected,
        lost,
        weights,
        leverage,
        payll,
        found,
        annual,
        tuple(a for a in series.artefacts(counted_sex) if first <= a.date <= last),
        tuple(s for s in checked.stretches if s.last >= first and s.first <= last),
    )


def _not_all_causes(because: str) -> LifeshockError:
    return LifeshockError(
        f"The series {because}, so it cannot hold all causes",
        remedy="check its figures, or load it as the deaths of one cause, such as COVID-19",
        kind="not all causes",
    )


def _counted_sex(series: Series, context: SeriesContext, sex: Sex) -> Sex:
    """A total without sex can be split where the annual data have both sexes."""
    by_sex = context.population is not None and len(context.population.sexes) == 3
    if series.sexes == ("both",) and by_sex:
        return "both"
    series.of(sex)
    return sex


def _expected_and_excess(
    annual: AnnualBasis, part: Series, found: Expectation, typed: float | None
) -> tuple[Array, Array]:
    """Periods × ages, or one column where the expectation has no ages."""
    counted = part.of(annual.sex)
    if found.deaths.shape != counted.shape:
        counted = counted.sum(axis=-1, keepdims=True)
    if part.cause != "all":
        return other_deaths(annual, part, found.deaths[:, 0])[:, None], counted
    if typed and np.nansum(counted - found.deaths / 2) < 0:
        raise _not_all_causes(f"counts under half of the {typed:,.0f} deaths expected a year")
    return found.deaths, counted - found.deaths


def _shares_of_sex(
    annual: AnnualBasis, payll: Payll, sex: Sex, by_age: bool
) -> tuple[Array, Array]:
    """Of expected and of shock deaths: age pattern × each sex's people (Heuveline 2021)."""
    pair: tuple[Sex, Sex] = sex, "male" if sex == "female" else "female"
    usual, others = (annual.expected_by_group(annual.year, one) for one in pair)
    annual.note(
        "sexes estimated",
        f"The series does not tell the sexes apart, so the deaths of {PEOPLE[sex]} are estimated "
        "from each sex's population and death rates by age.",
    )
    if by_age:
        share = ratio(usual, usual + others, 0.5)
        return share, share
    struck, rest = (payll.victims(annual, one).sum() for one in pair)
    return ratio(usual.sum(), (usual + others).sum()), ratio(struck, struck + rest)


def _has_competing_risks(annual: AnnualBasis, assumed: Assumptions) -> bool:
    series = annual.series
    applies = series.cause != "all" and is_new(series)
    if applies and assumed.competing_risks:
        text = "Competing risks are allowed for: those killed leave the population at risk."
    elif applies:
        text = "Only reported deaths count, with no allowance for competing risks."
    elif assumed.competing_risks:
        text = "Competing risks change nothing, as no deaths are added to the expected."
    else:
        return False
    annual.note("competing risks" if applies else "no competing risks", text)
    return applies and assumed.competing_risks


def _cut(series: Series, start: date, end: date, lead: int) -> Series:
    """The periods that the days from `lead` before `start` to `end` touch."""
    first, last = np.datetime64(start - timedelta(lead)), np.datetime64(end)
    low = max(int(np.searchsorted(series.edges, first, side="right")) - 1, 0)
    high = min(int(np.searchsorted(series.edges, last, side="right")), len(series.edges) - 1)
    edges, zeros = series.edges[low : high + 1], 0
    if series.starts_from_zero and edges[0] > first:
        step = series.edges[1] - series.edges[0]
        zeros = int(np.ceil((edges[0] - first) / step))
        edges = np.concatenate([edges[0] - step * np.arange(zeros, 0, -1), edges])
    before = np.zeros((zeros, len(series.ages)))
    deaths = {sex: np.concatenate([before, v[low:high]]) for sex, v in series.deaths.items()}
    expected = series.expected
    if expected is not None:
        expected = np.concatenate([np.full(zeros, np.nan), expected[low:high]])
    return replace(series, edges=edges, deaths=deaths, expected=expected)
