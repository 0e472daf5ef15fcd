"""The sentences that most people read: the finding, its verdict and its toll."""

import math

from core.annual.band import Band
from core.annual.shock import Shock
from core.annual.verdict import Excess
from core.baselines.years import Baseline
from core.span import spans
from lifeshock.studies.annual_table import provisional_among
from lifeshock.text.words import PERSONS, capital, number, rough, the, years

_FAR = 2  # times the band's edge
_CLOSE = 0.25  # share of the automatic MUL within which another baseline tells the same story
_STANDARD_ERRORS = 4  # in the width of a 95 % band


def headline(result: Shock) -> str:
    return " ".join([finding(result), *doubts(result), *following(result)])


def following(result: Shock) -> list[str]:
    """What is said after the finding and its doubts. Doubtful figures get no toll."""
    return [verdict_sentence(result), *([] if doubts(result) else [toll(result)])]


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
    shock, baseline = result.span.years, result.baseline.years
    used = [(result.source, [*baseline, *shock])]
    if result.reference:
        used = [(result.source, [*shock]), (result.reference.source, [*baseline])]
    found = (doubt.text for source, when in used for doubt in source.doubts if doubt.touches(when))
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
    if doubts(result):
        return (
            f"The figures for {the(result.place)} in {result.span.label}, or those of the "
            "baseline, are in doubt, so no result can be stated."
        )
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
    if provisional_among(result.source, result.span.years):
        text = f"by provisional figures, {text}"
    return f"{capital(text)}."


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
    if doubts(result):
        return f"Taken as they are, the figures give an MUL of {number(result.mul)} years."
    if automatic is None:
        return " ".join(filter(None, [judgement.withheld, _mixed_tables(result)]))
    if judgement.is_automatic:
        return _standing(result, automatic)
    lived = _lived(automatic.mul, "expected").replace(" on average", "")
    against = f"Against the automatic baseline, {baseline_name(automatic.baseline)}, they {lived}."
    if result.verdict == "ordinary" and not is_expectation(result):
        against += f" That cannot be told from {_usual(result)}."
    return f"{against} {_standing(result, automatic)}"


def _standing(result: Shock, automatic: Excess) -> str:
    band, mul, verdict = automatic.band, automatic.mul, automatic.verdict
    if verdict == "ordinary":
        return f"Ordinary years {_range(band)}, so a smaller loss would go unseen."
    edge = band.mul.high if verdict == "loss" else band.mul.low
    if mul <= edge if verdict == "loss" else mul >= edge:
        return (
            f"That is a {verdict}: there were clearly {'more' if mul > 0 else 'fewer'} deaths than "
            f"in {_usual(result)}, although the years alone lie within the ordinary band."
        )
    far = "far " if abs(mul) >= _FAR * max(map(abs, band.mul)) else ""
    return f"That is a {verdict} {far}beyond ordinary years, which {_range(band)}."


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
    if doubts(result):
        opening = "If the figures are right, there"
    elif result.reference:
        opening = "Against those rates, there"
    elif not result.judgement.is_automatic:
        opening = f"Against {baseline_name(result.baseline)}, there"
    elif result.verdict == "ordinary":
        opening = "Within that uncertainty, there"
    else:
        opening = "There"
    if excess == yll == 0:
        return f"{opening} were no excess deaths."
    link = "but" if excess * yll < 0 else "and"
    lives = f"about {rough(yll)} years of life were {'lost' if yll >= 0 else 'gained'}"
    return f"{opening} {_deaths(excess, is_expectation(result))}, {link} {lives}."


def _deaths(excess: float, beyond_expected: bool) -> str:
    if excess == 0:
        return "were no excess deaths"
    verb, deaths = ("was", "death") if abs(excess) == 1 else ("were", "deaths")
    kind = "fewer" if excess < 0 else "excess" if beyond_expected else "more"
    than = " than expected" if excess < 0 and beyond_expected else ""
    return f"{verb} about {rough(excess)} {kind} {deaths}{than}"


def rounded_toll(result: Shock) -> tuple[float, float]:
    """Excess deaths and years of life lost."""
    loss, spread = result.loss, result.band or result.intervals
    deaths, excess = float(loss.deaths), float(loss.excess_deaths)
    return (
        borne(excess, (spread.p_score.high - spread.p_score.low) * (deaths - excess)),
        borne(float(loss.yll), (spread.mul.high - spread.mul.low) * deaths),
    )


def borne(count: float, band_width: float) -> float:
    """To one digit within the band, to two beyond it, and to three where the error allows.

    >>> borne(491_763, 140_000), borne(1_372_548, 2.4e6), borne(-312, 9000), borne(51_234, 8)
    (490000.0, 1400000.0, -300.0, 51200.0)
    """
    size, error = abs(count), max(band_width / _STANDARD_ERRORS, 1)
    if size < 0.5:
        return 0.0
    first, uncertain = (math.floor(math.log10(value)) for value in (size, error))
    digits = 1 if size < band_width / 2 else 3 if first - uncertain >= 2 else 2
    return round(float(count), min(digits - 1 - first, 0))
