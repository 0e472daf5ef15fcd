"""The years after a shock."""

from collections.abc import Iterator

from core.notes import Note
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import recovery as charts
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.text.headline import has_toll
from lifeshock.text.recovery import comeback, toll
from lifeshock.text.words import credit, number

_SETBACKS = ("below_old_e0_again", "above_band_again")
_SHOWN = ("year", "mul", "e0", "e0_expected", "verdict", "cumulative_excess_deaths")


def _on_join(asked: Study) -> Iterator[Note]:
    """Later years in wider age groups coarsen all the years, and so move the shock's own MUL."""
    joined = asked.onward
    if joined is asked or len(joined.mortality.ages) == len(asked.mortality.ages):
        return
    text = (
        f"To go on into the years of {credit(*asked.later_sources)}, every year is put into the "
        f"{len(joined.mortality.ages)} age groups that the sources share. The MUL of "
        f"{asked.span.label} is therefore {number(joined.shock.mul, 3)} years here, and "
        f"{number(asked.shock.mul, 3)} by {asked.mortality.source.name} alone."
    )
    yield Note("recovery in wider groups", text, "warning")


def answer(asked: Study) -> Result:
    study = asked.onward
    shock, recovery = study.shock, study.recovery
    rows = [
        records.plain(
            {name: getattr(row, name) for name in (*_SHOWN, "excess_deaths")}
            | {"e0_change": row.e0 - row.e0_expected}
            | records.bounds("band_mul", row.band.mul if row.band else None)
            | records.bounds("band_e0_change", row.band.e0_change if row.band else None)
            | {"leaning": row.leaning}
        )
        for row in recovery.rows
    ]
    dates = ("old_e0", "old_e0_year", "back_at_old_e0", "back_in_band")
    setbacks = {name: getattr(recovery, name) for name in _SETBACKS}
    record = (
        records.about(shock.place, shock.sex, shock.source)
        | records.years(shock.baseline, shock.span)
        | records.plain({name: getattr(recovery, name) for name in dates})
        | setbacks
    )
    return Result(
        record | {"rows": rows},
        comeback(recovery, study.summary),
        lambda: charts.life_expectancy(study),
        details=[toll(recovery, study.summary)] if has_toll(study.summary) else [],
        key_figures={"Baseline": shock.baseline.label},
        columns=[*_SHOWN, *["leaning"] * any(row.leaning for row in recovery.rows)],
        summary=study.summary,
        notes=[
            *_on_join(asked),
            *recovery.notes,
            *study.notes_through(row.year for row in recovery.rows),
        ],
    )


RECOVERY = Analysis(
    "recovery",
    "When a place came back to its old life expectancy, and to ordinary years.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule"),
    attributes={
        "rows": "One for each year from the shock on, with year, mul, e0, e0_expected, verdict, "
        "leaning, cumulative_excess_deaths and the bands.",
        "back_at_old_e0, back_in_band": "The first year back at the life expectancy of the "
        "baseline's last year, and the first back within the ordinary band.",
        "below_old_e0_again, above_band_again": "The years after each return that undid it.",
    },
    example="""
        >>> result = lifeshock.recovery(country="USA", shock=2020)
        >>> result.old_e0_year, [row["verdict"] for row in result.rows[:2]]
        (2019, ['loss', 'loss'])
    """,
)
