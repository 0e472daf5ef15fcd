"""What the MUL means and what it does not, said wherever it is shown."""

MUL_MEANING = (
    "The Mean Unfulfilled Lifespan (MUL) is how much sooner a year's dead died, on average, than "
    "they would have at the baseline's death rates."
)
NOT_A_FORECAST = (
    "The MUL describes those who died. It is not a forecast for the living, and nor is a fall in "
    "life expectancy during a passing shock."
)
PRIOR_ILLNESS = (
    "Years lost assume that those who died had the average prospects of their age. Many were "
    "already ill, so this overstates the loss somewhat."
)
