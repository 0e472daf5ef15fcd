"""Between years of life lost and life expectancy."""

from core.scenarios.conversion import dynamics_factor
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis, first_year_record
from lifeshock.charts import learn as charts
from lifeshock.charts.doubt import unless_doubted
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.text import conversion as sentences


def answer(study: Study) -> Result:
    converter, epsilon, to_age = study.converter, study.epsilon, study.selection.to_age
    exact = float(converter.exact_e0_loss(epsilon))
    gaps = {
        "crude": converter.crude(epsilon),
        "direct": converter.standardized(epsilon, study.standard),
        "life table": converter.stationary(epsilon),
    }
    columns = {
        "standardization": list(gaps),
        "yll": [g.total for g in gaps.values()],
        "yll_per_person": [g.per_person for g in gaps.values()],
        "yll_per_excess_death": [g.per_excess_death for g in gaps.values()],
        "death_rate": [g.death_rate for g in gaps.values()],
        "e0_loss_from_yll": [g.e0_loss for g in gaps.values()],
        "yll_per_person_from_e0": [g.per_person_from(exact) for g in gaps.values()],
    }
    figures = {
        "epsilon": epsilon,
        "e0": converter.table.e0,
        "e_dagger": converter.e_dagger,
        "entropy": converter.entropy,
        "e0_loss": exact,
        "e0_loss_keyfitz": converter.keyfitz_e0_loss(epsilon),
        "dynamics_factor": dynamics_factor(epsilon),
        "standard": study.standard.name,
        "to_age": to_age,
        "pyll": converter.potential_years_lost(epsilon, to_age),
    }
    whose, notes = sentences.whose_rates(study), study.first_year_notes
    return Result(
        first_year_record(study) | records.plain(figures) | records.rows(columns),
        sentences.equivalence(study),
        lambda: unless_doubted(
            charts.approximations(converter, epsilon, whose, study.mortality.source.name), notes
        ),
        details=[sentences.reason(study)],
        notes=[*notes, *study.standard_notes],
    )


CONVERT = Analysis(
    "convert",
    "Between years of life lost and life expectancy, when all death rates rise alike.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "epsilon", "yll", "e0_loss", "to_age", "standard"),
    attributes={
        "epsilon": "The rise in all death rates, as a fraction.",
        "e0_loss, e0_loss_keyfitz": "The life expectancy lost: exactly, and by Keyfitz's estimate.",
        "e_dagger, entropy": "The years that one death costs, and their share of life expectancy.",
        "pyll": "The potential years of life lost before to_age.",
        "rows": "The years of life lost in the real, the standard and the life table's population.",
    },
    example="""
        >>> round(lifeshock.convert(country="USA", baseline=2019, e0_loss=1.5).epsilon, 2)
        0.13
    """,
)
