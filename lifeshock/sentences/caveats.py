"""What the MUL means and what it does not, said wherever it is shown."""

MUL_MEANING = (
    "The Mean Unfulfilled Lifespan (MUL) is how much longer those who died would have lived, on "
    "average, at the baseline's death rates."
)
VERDICT_MEANING = (
    "A loss or a gain lies outside the band that holds 95\u00a0% of ordinary years. “Ordinary” "
    "means that a year cannot be told from those, not that nothing was lost."
)
NOT_A_FORECAST = (
    "The MUL describes those who died. It is not a forecast for the living, and nor is a fall in "
    "life expectancy during a passing shock."
)
PRIOR_ILLNESS = (
    "Years lost assume that those who died had the average prospects of their age. Many were "
    "already ill, so this overstates the loss somewhat."
)
