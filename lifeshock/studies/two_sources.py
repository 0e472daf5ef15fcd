"""A curve beside the annual data of the same people and dates."""

from lifeshock.results.summary import summary_of
from lifeshock.studies.annual import Study, once
from lifeshock.studies.dated import curve
from lifeshock.studies.gathering import gather
from lifeshock.text.dated import is_standing
from lifeshock.text.two_sources import difference


@once
def beside_annual(study: Study) -> tuple[float | None, str]:
    """The MUL that the annual data give, and why the curve's total differs.

    There is none unless both are sound, and cover the same people and dates.
    """
    own = curve(study)
    if is_standing(own.summary) or own.summary.doubts or not study.place_data.annual:
        return None, ""
    found = gather({"annual": study}, lambda same: summary_of(same.quick_shock)).found
    annual = found.get("annual")
    if annual is None or annual.doubts or not annual.agrees_with(own.summary):
        return None, ""
    return annual.totals.mul, difference(own.summary, annual, own.rolling)
