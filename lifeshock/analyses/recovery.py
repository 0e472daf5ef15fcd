"""The years after a shock."""

from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import recovery as charts
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.text.recovery import comeback, cumulative_excess

_SETBACKS = ("below_old_e0_again", "above_band_again")
_SHOWN = ("year", "mul", "e0", "e0_expected", "verdict", "cumulative_excess_deaths")


def answer(asked: Study) -> Result:
    study = asked.onward
    shock, recovery = study.shock, study.recovery
    rows = [
        records.plain(
            {name: getattr(row, name) for name in (*_SHOWN, "excess_deaths")}
            | {"e0_change": row.e0 - row.e0_expected}
            | records.bounds("band_mul", row.band.mul if row.band else None)
            | records.bounds("band_e0_change", row.band.e0_change if row.band else None)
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
        details=[cumulative_excess(recovery)],
        key_figures={"Baseline": shock.baseline.label},
        columns=_SHOWN,
        summary=study.summary,
        notes=[*recovery.notes, *study.notes_through(row.year for row in recovery.rows)],
    )


RECOVERY = Analysis(
    "recovery",
    "When a place came back to its old life expectancy, and to ordinary years.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule"),
    attributes={
        "rows": "One for each year from the shock on, with year, mul, e0, e0_expected, verdict, "
        "cumulative_excess_deaths and the bands.",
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
