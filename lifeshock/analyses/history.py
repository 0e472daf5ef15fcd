"""The MUL of every year."""

from core.annual.events import shock_name
from core.annual.history import shock_history
from core.annual.verdict import Excess
from core.mean_ages.rate_ratios import RateRatios
from core.notes import Note
from data.library.catalog import Catalog
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis, first_year_record
from lifeshock.charts import history as charts
from lifeshock.keys.selection import AUTO, Selection
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.text.notes import in_words
from lifeshock.text.titles import as_sentence

_SHOWN = (
    "year",
    "automatic_baseline",
    "automatic_mul",
    "band_mul_low",
    "band_mul_high",
    "verdict",
    "leaning",
    "event",
)


def answer(study: Study) -> Result:
    mortality = study.mortality
    ratios = RateRatios(study.averages.baseline_table, study.averages.shock_table)
    past = shock_history(mortality, study.selection.rule)
    columns = {
        "year": past.years,
        "mul": past.mul,
        "marked": past.marked,
        "e0_loss_from_same_shock": ratios.e0_lost_at_each_level(mortality)[1:],
    }
    judged = study.history
    outcomes = dict(zip(judged.years.tolist(), judged.excesses, strict=True))
    rows = [
        row | _verdict(study, row["year"], outcomes.get(row["year"]))
        for row in records.rows(columns)["rows"]
    ]
    record = first_year_record(study) | {"rows": rows}
    notes = [*study.notes_through([study.year]), *mortality.source.doubts, *mortality.notes]
    notes += judged.notes
    if study.span.several:
        text = f"What the same shock would have cost in other years is about {study.year} alone."
        notes.append(Note("first year only", text))
    title = charts.history(study).title if outcomes else "No year has a verdict"
    sentence = as_sentence(title, study.place, mortality.sex)
    return Result(record, sentence, lambda: charts.history(study), columns=_SHOWN, notes=notes)


def _verdict(study: Study, year: int, outcome: Excess | None) -> records.Record:
    withheld = study.history.left_out.get(year)
    return records.plain(
        {
            "verdict": outcome and outcome.verdict,
            "automatic_baseline": outcome and outcome.baseline.text,
            "automatic_trend": outcome and outcome.baseline.trend,
            "automatic_mul": outcome and outcome.mul,
            **records.bounds("band_mul", outcome.band.mul if outcome else None),
            "event": shock_name(study.place, year),
            "verdict_withheld": withheld and in_words(withheld, "command"),
            "leaning": outcome and outcome.leaning,
        }
    )


def _with_a_past(catalog: Catalog, selection: Selection) -> Selection:
    """A table of shock years alone has the year before, but no history without another source."""
    if selection.baseline:
        return selection
    study = Study(catalog, selection)
    automatic = study.changed(baseline=AUTO)
    is_longer = study.place_data.annual and len(automatic.choice.item.parts) > len(
        study.choice.item.parts
    )
    return automatic.selection if is_longer else selection


HISTORY = Analysis(
    "history",
    "The MUL of every year, and which years were shocks.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule"),
    attributes={
        "rows": "One for each year. Its verdict, leaning, automatic_mul and band are against its "
        "own automatic baseline, and event names a well-known shock, whatever the verdict. Its mul "
        "and marked are against the year before. e0_loss_from_same_shock is what the chosen shock "
        "would have cost then."
    },
    example="""
        >>> rows = lifeshock.history(country="USA").rows
        >>> [row["year"] for row in rows if row["event"] == "COVID-19"]
        [2020, 2021, 2022]
    """,
    prepare=_with_a_past,
)
