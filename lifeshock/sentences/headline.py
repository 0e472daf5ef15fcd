"""The sentences that most people read: the finding, its verdict and its toll."""

import math

from core.ages import spans
from core.band import Band
from core.baseline import Baseline
from core.shock import Shock
from lifeshock.words import PERSONS, capital, number, rough, the, years

_FAR = 2  # times the band's edge
_CLOSE = 0.25  # share of the automatic MUL within which another baseline tells the same story
_STANDARD_ERRORS = 4  # in the width of a 95 % band


def headline(result: Shock) -> str:
    return " ".join([finding(result), verdict_sentence(result), toll(result)])


def baseline_name(baseline: Baseline) -> str:
    """
    >>> baseline_name(Baseline(2010, 2019, trend=True)), baseline_name(Baseline(2015, 2019))
    ('the trend of 2010–2019', '2015–2019 pooled')
    """
    return f"the trend of {baseline.first}–{baseline.last}" if baseline.trend else baseline.label


def baseline_words(result: Shock) -> str:
    other = result.reference
    if other is None:
        return baseline_name(result.baseline)
    return f"{PERSONS[other.sex]} in {the(other.place)} ({result.baseline.label})"


def doubts(result: Shock) -> list[str]:
    """The signs of wrong figures that touch the shock or its baseline."""
    own, other = result.source.doubts, (result.reference or result).source.doubts
    found = [doubt.text for doubt in own if doubt.touches(result.span.years)]
    found += [doubt.text for doubt in other if doubt.touches(result.baseline.years)]
    return list(dict.fromkeys(found))


def is_expectation(result: Shock) -> bool:
    """Whether the baseline in use may be called what was "expected" without the shock."""
    judgement = result.judgement
    if result.reference or judgement.shock_years_in_baseline:
        return False
    if result.baseline.last >= result.year:
        return False
    automatic = judgement.automatic
    if automatic is None or judgement.is_automatic:
        return True
    if automatic.verdict != "ordinary" and result.mul * automatic.mul <= 0:
        return False
    half_band = (automatic.band.mul.high - automatic.band.mul.low) / 2
    return abs(result.mul - automatic.mul) <= max(half_band, _CLOSE * abs(automatic.mul))


def finding(result: Shock) -> str:
    """The first sentence. It must be true when it is quoted alone."""
    who = f"{PERSONS[result.sex]} who died in {the(result.place)} in {result.span.label}"
    if result.reference:
        rates = f"expected at the death rates of {baseline_words(result)}"
        text = f"{who} {_lived(result.mul, rates)}"
        if result.direction == "unclear":
            text = f"no clear gap: {who} lived about as long as {rates}"
        if result.source.interpolated or result.reference.source.interpolated:
            text = f"by approximate life tables, {text}"
    elif not is_expectation(result):
        text = f"{who} {_lived(result.mul, _what_is_compared(result))}"
    elif result.verdict == "ordinary":
        text = f"{_ordinary(result)}: those who died {_lived(result.mul, 'expected')}"
    elif result.verdict is None and result.direction == "unclear":
        text = f"no clear change: {who} lived about as long as expected"
    else:
        text = f"{who} {_lived(result.mul, 'expected')}"
    return f"{capital(f'if the figures are right, {text}' if doubts(result) else text)}."


def _lived(mul: float, yardstick: str) -> str:
    if round(mul, 2) == 0:
        return f"lived on average as long as {yardstick}"
    return f"lived on average {years(mul)} {'less' if mul > 0 else 'longer'} than {yardstick}"


def _what_is_compared(result: Shock) -> str:
    baseline, shocks = result.baseline, result.judgement.shock_years_in_baseline
    name = baseline_name(baseline)
    if not shocks:
        later = ", which came later" if baseline.first > result.span.last else ""
        return f"at the death rates of {name}{later}"
    if baseline.first == baseline.last:
        return f"in {name}, itself a shock year"
    which = f"shock year{'s' if len(shocks) > 1 else ''} {spans(shocks)}"
    return f"at the death rates of {name}, which holds the {which}"


def _ordinary(result: Shock) -> str:
    whose = "in" if result.sex == "both" else f"for {PERSONS[result.sex]} in"
    span = result.span
    return f"{whose} {the(result.place)}, {span.label} cannot be told from {_usual(result)}"


def _usual(result: Shock) -> str:
    return "ordinary years" if result.span.several else "an ordinary year"


def verdict_sentence(result: Shock) -> str:
    """How the shock stands among ordinary years, always against the automatic baseline."""
    judgement = result.judgement
    automatic = judgement.automatic
    if automatic is None or result.verdict is None:
        return " ".join(filter(None, [judgement.withheld, _mixed_tables(result)]))
    band, mul = automatic.band, automatic.mul
    opening = "That"
    if not judgement.is_automatic:
        opening = (
            f"Against the automatic baseline, {baseline_name(automatic.baseline)}, they "
            f"{_lived(mul, 'expected').replace(' on average', '')}, which"
        )
    if result.verdict == "ordinary":
        unseen = f"Ordinary years {_range(band)}, so a smaller loss would go unseen."
        if judgement.is_automatic:
            return unseen
        return f"{opening} cannot be told from {_usual(result)}. {unseen}"
    if band.mul.holds(mul):
        more = "more" if result.verdict == "loss" else "fewer"
        return (
            f"{opening} is a {result.verdict}: there were clearly {more} deaths than in "
            f"{_usual(result)}, although the years alone would not show it."
        )
    edge = band.mul.high if mul > 0 else band.mul.low
    far = "far " if abs(mul) >= _FAR * abs(edge) else ""
    return f"{opening} is a {result.verdict} {far}beyond ordinary years, which {_range(band)}."


def _mixed_tables(result: Shock) -> str:
    other = result.reference
    if other is None or other.source.interpolated == result.source.interpolated:
        return ""
    smooth, real = (other, result) if other.source.interpolated else (result, other)
    return (
        f"The approximate table of {the(smooth.place)} holds no year's shock, so any shock in "
        f"{the(real.place)} counts as part of the gap."
    )


def _range(band: Band) -> str:
    low, high = band.mul
    if years(low) == years(high) and low < 0 < high:
        return f"stay within {years(high)} of what is expected"
    return f"run from {_lost_or_gained(low)} to {_lost_or_gained(high)}"


def _lost_or_gained(mul: float) -> str:
    return f"{years(mul)} {'lost' if mul >= 0 else 'gained'}"


def toll(result: Shock) -> str:
    """Excess deaths and years of life lost, with the digits that the band can bear."""
    excess, yll = rounded_toll(result)
    if is_expectation(result):
        opening = "There were"
        deaths = "excess deaths" if excess >= 0 else "fewer deaths than expected"
    else:
        opening = "Against those rates, there were"
        if result.reference is None and not result.judgement.is_automatic:
            opening = f"Against {baseline_name(result.baseline)}, there were"
        deaths = f"{'more' if excess >= 0 else 'fewer'} deaths"
    lives = f"about {rough(yll)} years of life were {'lost' if yll >= 0 else 'gained'}"
    if round(excess) == 0:
        return f"{opening} as many deaths as expected, and {lives}."
    deaths = deaths.replace("deaths", "death") if round(abs(excess)) == 1 else deaths
    opening = opening.replace("were", "was") if round(abs(excess)) == 1 else opening
    link = "and" if (excess >= 0) == (yll >= 0) else "but"
    if result.verdict == "ordinary" and is_expectation(result):
        opening = f"Within that uncertainty, {opening.lower()}"
    return f"{opening} about {rough(excess)} {deaths}, {link} {lives}."


def rounded_toll(result: Shock) -> tuple[float, float]:
    """Excess deaths and years of life lost."""
    loss, spread = result.loss, result.band or result.intervals
    deaths, excess = float(loss.deaths), float(loss.excess_deaths)
    return (
        borne(excess, (spread.p_score.high - spread.p_score.low) * (deaths - excess)),
        borne(float(loss.yll), (spread.mul.high - spread.mul.low) * deaths),
    )


def borne(count: float, band_width: float) -> float:
    """Rounded at the first digit of its standard error, to between one and three digits.

    >>> borne(491_763, 140_000), borne(7_272_548, 2.4e6), borne(-312, 9000), borne(51_234, 8)
    (490000.0, 7300000.0, -300.0, 51200.0)
    """
    if abs(count) < 1:
        return 0.0
    first = math.floor(math.log10(abs(count)))
    uncertain = math.floor(math.log10(max(band_width / _STANDARD_ERRORS, 1)))
    return round(float(count), -min(max(uncertain, first - 2), first))
