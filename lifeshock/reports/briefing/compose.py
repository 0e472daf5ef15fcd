"""Which briefing the data allow: from annual deaths by age, or else from dated deaths."""

from collections.abc import Sequence

from core.errors import LifeshockError
from lifeshock.reports.briefing import annual, dated
from lifeshock.reports.briefing.content import Briefing
from lifeshock.reports.briefing.remaking import way_to_remake
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve


def briefing_of(study: Study, address: str = "", arguments: Sequence[str] = ()) -> Briefing:
    """`address` is the dashboard's, if any; `arguments` complete the command, as `--data` does."""
    remake = way_to_remake(study, address, arguments)
    with study.catalog.explaining(study.place_data):
        try:
            shock = study.shock
        except LifeshockError as no_annual_result:
            if study.selection.is_gap or not (study.place_data.series or study.selection.series):
                raise
            try:
                rolling = curve(study, all_causes_first=True)
            except LifeshockError as no_curve:
                raise no_annual_result if study.place_data.annual else no_curve from None
            reason = str(no_annual_result) if study.place_data.annual else ""
            return dated.briefing(study, rolling, reason, remake)
    return annual.briefing(study, shock, remake)
