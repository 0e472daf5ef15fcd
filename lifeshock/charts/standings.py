"""How a verdict, a leaning or the lack of both is named and drawn, in every chart alike."""

from typing import NamedTuple

from lifeshock.charts import plot


class Standing(NamedTuple):
    name: str
    color: str
    symbol: str
    """For readers who cannot tell the colours apart."""
    meaning: str
    """Of its dot."""


LOSS = Standing("Loss", plot.LOSS, "circle", "a red dot is a loss")
PROBABLE_LOSS = Standing(
    "Probably a loss", "#d9922e", "circle-open", "an amber ring is probably a loss"
)
ORDINARY = Standing(
    "Ordinary", plot.ORDINARY, "circle-open", "a grey ring cannot be told from ordinary years"
)
PROBABLE_GAIN = Standing(
    "Probably a gain", "#6fb0d2", "diamond-open", "a hollow diamond is probably a gain"
)
GAIN = Standing("Gain", plot.GAIN, "diamond", "a blue diamond is a gain")
UNJUDGED = Standing("No verdict", "#7a4b9c", "square", "a purple square has no verdict")
IN_DOUBT = Standing("In doubt", "#3d4651", "x", "a cross is in doubt")
STANDINGS = (LOSS, PROBABLE_LOSS, ORDINARY, PROBABLE_GAIN, GAIN, UNJUDGED, IN_DOUBT)


def standing(verdict: str | None, leaning: str | None = None) -> Standing:
    if leaning:
        return PROBABLE_LOSS if leaning == "loss" else PROBABLE_GAIN
    return {"loss": LOSS, "ordinary": ORDINARY, "gain": GAIN, None: UNJUDGED}[verdict]
