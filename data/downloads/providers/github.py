"""The providers that keep one file each on GitHub."""

from collections.abc import Iterator
from functools import partial

from data.dataset_info import Dataset
from data.downloads.provider import Copy, Order, Piece, Provider

RAW = "https://raw.githubusercontent.com"
OWID, OWID_COPY = "https://snapshots.owid.io", "a copy kept by Our World in Data"
_WMD_AT_OWID = "64/2dc80fd7fb0cfb9506fa5d4cebb873"


def _read(order: Order, url: str, name: str) -> list[Dataset]:
    return order.read_places(order.client.download(url, name))


def _one_file(key: str, title: str, address: str, name: str, *copies: Copy) -> Provider:
    def pieces(order: Order) -> Iterator[Piece]:
        own = partial(_read, order, f"{provider.base}/{name}", name)
        yield Piece(title, partial(provider.or_a_copy, order, own))

    provider = Provider(key, title, address, pieces, probe=name, copies=copies)
    return provider


JHU = _one_file(
    "jhu",
    "Johns Hopkins University",
    f"{RAW}/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series",
    "time_series_covid19_deaths_global.csv",
)
NYT = _one_file("nyt", "The New York Times", f"{RAW}/nytimes/covid-19-data/master", "us-states.csv")
WMD = _one_file(
    "wmd",
    "World Mortality Dataset",
    f"{RAW}/akarlinsky/world_mortality/main",
    "world_mortality.csv",
    Copy(
        "owid",
        OWID_COPY,
        OWID,
        _WMD_AT_OWID,
        lambda order, base: _read(order, f"{base}/{_WMD_AT_OWID}", "world_mortality_copy.csv"),
    ),
)
