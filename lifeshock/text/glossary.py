"""What each term means, and what the MUL does not mean, in the words used wherever it is shown."""

MUL_MEANING = (
    "The Mean Unfulfilled Lifespan (MUL) is how much longer those who died would have lived, on "
    "average, at the baseline's death rates."
)
VERDICT_MEANING = (
    "A loss or a gain lies outside the band that holds 95\u00a0% of ordinary years, and a probable "
    "one outside that of 80\u00a0%. “Ordinary” means that a year cannot be told from those, not "
    "that nothing was lost."
)
NOT_A_FORECAST = (
    "The MUL describes those who died. It is not a forecast for the living, and nor is a fall in "
    "life expectancy during a passing shock."
)
PRIOR_ILLNESS = (
    "Years lost assume that those who died had the average prospects of their age. Many were "
    "already ill, so this overstates the loss somewhat."
)

GLOSSARY = {
    "AYLL": "Average years of life lost are the years that a person who died of a cause would "
    "still have lived by a reference life table, rather than by the population's own.",
    "Baseline": "The baseline is the set of death rates that would have applied without the "
    "shock. It comes from one earlier year, from several years pooled, or from their trend. The "
    "automatic baseline carries on the trend of the last ordinary years, ten at most.",
    "CAL": "The cross-sectional average length of life adds up, for every generation alive in a "
    "year, the share of it that has survived so far. It reflects a century of death rates, so one "
    "bad year hardly moves it.",
    "Del (∇)": "Del is the geometric mean of the death rates. A rise of 10 % counts the same in "
    "every age group, however few people die at that age.",
    "e† (e-dagger)": "This is the number of years that people in a life table still had to live, "
    "on average, at the moment when they died.",
    "Entropy": "Entropy is e† divided by life expectancy. It says by how many per cent life "
    "expectancy falls when all death rates rise by one per cent.",
    "Excess deaths": "Excess deaths are the deaths that occurred, less those that the baseline's "
    "death rates would have caused in the same population. Ages with fewer deaths than expected "
    "count against the rest.",
    "Exposure": "Exposure is the number of years that a population lived during one calendar "
    "year. It is close to the number of people in the middle of that year.",
    "LCLE": "Lagged cohort life expectancy is the average lifespan of the people born in one "
    "year. It is shown at the year in which they died on average.",
    "Leaning": "An ordinary year leans to a loss or a gain if it lies outside the range of four "
    "in five ordinary years. It was probably one, but about one ordinary year in ten goes as far "
    "that way.",
    "Life expectancy (e0)": "Life expectancy at birth is how long newborns would live on average "
    "if one year's death rates applied all their lives. It describes that year and is not a "
    "forecast. It is also the mean age at death of the stationary population.",
    "Life table": "A life table follows imaginary newborns through one year's death rates. For "
    "each age it gives the death rate (m), the chance of dying (q), the survivors (l), the years "
    "that they live at that age (L) and the years that they have left (e).",
    "MAD": "The mean age at death is the average age of the people who died in a year. It depends "
    "on how many people there are at each age, as well as on the death rates.",
    "MADst": "The standardized mean age at death is what the mean age at death would be if the "
    "same number of children had been born every year and nobody had migrated. Past death rates "
    "still shape it.",
    "MUL": "The Mean Unfulfilled Lifespan says how much longer the people who died in a period "
    "would have lived, on average, at the baseline's death rates. It is the years of life lost "
    "divided by all deaths, including those that would have happened anyway.",
    "Ordinary band": "Even without a shock, a year differs a little from its baseline. The "
    "ordinary band is the range in which about 19 of 20 such years fall, judged from the place's "
    "own past where that is long enough.",
    "P-score": "The P-score is the number of excess deaths divided by the number of expected "
    "deaths. The share of all deaths that were excess is P/(1+P).",
    "PAYLL": "The population average years of life lost are the years that a person killed by the "
    "shock would still have lived, on average, by the population's own life table.",
    "PYLL": "Potential years of life lost count, for each death, the years by which it fell short "
    "of a chosen age, such as 75. Deaths above that age count for nothing.",
    "Standard population": "A standard population is a fixed age structure that is used in place "
    "of the real one, so that young and old populations can be compared.",
    "Stationary population": "This is the population that would arise if one year's death rates "
    "applied for ever, with constant births and no migration. Its size and its ages never change.",
    "Underlying cause": "The underlying cause is the disease or injury that began the events "
    "leading to a death. Each death has exactly one, so the causes add up to all deaths.",
    "Verdict": "A year is a loss or a gain if its MUL or its P-score lies outside the ordinary "
    "band, against the automatic baseline. A sudden jump in mortality is a loss too. Any other "
    "year is ordinary, which means that it cannot be told from an ordinary year, not that nothing "
    "was lost.",
    "YLL": "Years of life lost count, for each excess death, the years that a person of that age "
    "could still expect to live at the baseline's death rates. Many who die in a shock were "
    "already ill, so this overstates the loss somewhat.",
}
