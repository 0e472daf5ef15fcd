"""Every term of the page, in a sentence or two."""

from lifeshock.sentences import caveats

GLOSSARY = {
    "Baseline": "The death rates that stand for what would have happened without the shock: one "
    "year, several years pooled, or their trend.",
    "CAL": "Cross-sectional average length of life: the survival of all cohorts alive in a year, "
    "added up. It carries a century of mortality history.",
    "Del (∇)": "The geometric mean of the death rates, in which every age group counts alike.",
    "e† (e-dagger)": "The years that one death costs on average in the life table.",
    "Entropy": "e† divided by life expectancy: by how many per cent life expectancy falls when "
    "all death rates rise by one per cent.",
    "Excess deaths": "Deaths beyond those that the baseline's rates would have given in the same "
    "population. Ages with fewer deaths than expected count against the rest.",
    "Exposure": "The years lived by a population during the year; about its size at mid-year.",
    "LCLE": "Lagged cohort life expectancy: the mean lifespan of a real birth cohort, placed in "
    "the year in which its members died on average.",
    "Life expectancy (e0)": "The mean age at death in a population that has always had constant "
    "births, no migration and this year's death rates.",
    "MAD": "Mean age at death: the average age of those who died in the year.",
    "MADst": "Standardized mean age at death: MAD as it would be with constant births and no "
    "migration, but with the real history of mortality.",
    "MUL": f"{caveats.MUL_MEANING} {caveats.PRIOR_ILLNESS}",
    "P-score": "Excess deaths divided by expected deaths. P/(1+P) is their share of all deaths.",
    "PAYLL": "Population average years of life lost: what one of a shock's deaths costs, by the "
    "population's own life table.",
    "PYLL": "Potential years of life lost: each death counts the years it falls short of a "
    "chosen age.",
    "Standard population": "A fixed age structure put in place of the real one, so that places "
    "and years can be compared.",
    "Stationary population": "The population of a life table: it neither grows nor changes.",
    "YLL": "Years of life lost: each excess death counts the years that a person of that age "
    "could still expect to live under the baseline.",
}
