"""What the page may download: all that needs no account. It loads no provider, as they are slow."""

from functools import cache

from core.errors import LifeshockError
from data.library import world
from data.places.names import place_of, plain

DOWNLOADS = ("open", "small", "eurostat", "cdc", "nyt", "who")
EUROSTAT_CODES = (  # noqa: SIM905
    "AL AT BE BG CH CY CZ DE DK EE EL ES FI FR FX HR HU IE IS IT LI LT LU LV ME MK MT NL NO PL PT "
    "RO RS SE SI SK TR UK"
).split()


@cache
def countries_of(download: str) -> dict[str, str]:
    """The codes that it can be limited to → their names, in order of name."""
    places = {
        "eurostat": map(place_of, EUROSTAT_CODES),
        "who": world.countries().values(),  # which of them it has, only its own files say
    }.get(download, ())
    by_name = sorted(places, key=lambda place: plain(place.name))
    return {place.iso3 or place.code: place.name for place in by_name}


def require_offered(download: str, country: str = "") -> None:
    if download not in DOWNLOADS or (country and country not in countries_of(download)):
        raise LifeshockError("The page has no such download: reload it.")
