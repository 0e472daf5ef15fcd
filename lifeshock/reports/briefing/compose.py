"""A briefing from annual deaths by age, or else from dated deaths."""

from collections.abc import Sequence

from core.errors import LifeshockError
from lifeshock.reports.briefing import from_dates, from_years
from lifeshock.reports.briefing.content import Briefing
from lifeshock.reports.briefing.draft import Draft
from lifeshock.reports.briefing.remaking import way_to_remake
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve
from lifeshock.studies.nearest import Offer, nearest
from lifeshock.studies.years import DataKind
from lifeshock.text import headline
from lifeshock.text.briefing import frame
from lifeshock.text.nearest import naming


def briefing_of(asked: Study, address: str = "", arguments: Sequence[str] = ()) -> Briefing:
    """`address` is the dashboard's, if any; `arguments` complete the command, as `--data` does."""
    study = Study(asked.catalog, asked.selection, "briefing")
    try:
        draft = _draft(study)
    except LifeshockError as error:
        kind: DataKind = "annual" if study.place_data.annual else "dated"
        offers = [Offer(kind, changes)] if (changes := nearest(study, kind, _draft, error)) else []
        raise naming(error, study.selection, kind, offers) from None
    summary, parts = draft.summary, [*draft.parts.found.values()]
    notes = [*draft.notes, *(note for part in parts for note in part.notes)]
    sources = [*summary.sources, *draft.sources, *(s for part in parts for s in part.sources)]
    return Briefing(
        subject=headline.subject(summary),
        headline=headline.finding(summary),
        verdict=draft.verdict,
        cautions=frame.cautions(summary),
        messages=draft.messages,
        context=parts,
        limits=draft.limits,
        notes=[*frame.left_out(draft.parts.failures), *frame.notes(summary, notes)],
        sources=frame.sources(sources),
        remake=way_to_remake(study, address, arguments),
        marks=frame.marks(summary),
    )


def _draft(study: Study) -> Draft:
    chosen, place_data = study.selection, study.place_data
    with study.explaining():
        try:
            _ = study.summary
        except LifeshockError as no_annual_result:
            if chosen.is_gap or not (place_data.series or chosen.series):
                raise
            try:
                curve(study)
            except LifeshockError as no_curve:
                raise no_annual_result if place_data.annual else no_curve from None
            return from_dates.draft(study, no_annual_result)
    return from_years.draft(study)
