"""The UN's World Population Prospects, from the UN or else from one of two copies."""

import re
from collections.abc import Iterator
from functools import partial

from data.downloads.github import OWID, OWID_COPY, RAW
from data.downloads.provider import Copy, Order, Piece, Provider, changed_source
from data.library.entries import Dataset

# Our World in Data files each snapshot under its MD5.
_DEATHS_AT_OWID = "57/9204084d4bb2c8acb520eeff1e7a47"
_POPULATION_AT_OWID = "f5/e699a447a166783588c8919f18cc8b"
_MID_YEAR = "The population of 1 July stands in for the person-years lived."
_PACKAGE_FILES = ("mxF.txt", "mxM.txt", "popF.txt", "popM.txt")


def _paired(order: Order, base: str, names: dict[str, str]) -> list[Dataset]:
    """`names` has each file's path at the provider, and the name to keep it under."""
    files = [order.client.download(f"{base}/{path}", name) for path, name in names.items()]
    datasets = order.read(files)
    if not any(dataset.deaths and getattr(dataset, "exposure", None) for dataset in datasets):
        raise order.unusable("The two files do not hold both deaths and a population.")
    return datasets


def _from_owid(order: Order, base: str) -> list[Dataset]:
    names = {_DEATHS_AT_OWID: "un_deaths.csv.gz", _POPULATION_AT_OWID: "un_population.csv.gz"}
    datasets = _paired(order, base, names)
    return [changed_source(d, notes=(*d.source.notes, _MID_YEAR)) for d in datasets]


def _from_package(order: Order, base: str) -> list[Dataset]:
    from data.downloads.un_package import populations  # it needs pandas

    files = [order.client.download(f"{base}/{name}", name) for name in _PACKAGE_FILES]
    order.client.progress("Reading the UN's tables", 0, None)
    datasets: list[Dataset] = [*populations(files, order)]
    order.record(files)
    return datasets


def _pieces(order: Order) -> Iterator[Piece]:
    # The name matters: it alone tells a population of 1 January from person-years.
    names = {path: re.sub(r"[^\w.-]", "_", path)[-100:] for path in map(WPP.file, WPP.files)}
    own = partial(_paired, order, WPP.base, names)
    yield Piece(WPP.title, partial(WPP.or_a_copy, order, own))


WPP = Provider(
    "wpp",
    "UN World Population Prospects",
    "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES",
    _pieces,
    probe="WPP_DEATHS_FILE",
    files={
        "WPP_DEATHS_FILE": "WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz",
        "WPP_EXPOSURE_FILE": "WPP2024_PopulationExposureBySingleAgeSex_Medium_1950-2023.csv.gz",
    },
    copies=(
        Copy("owid", OWID_COPY, OWID, _DEATHS_AT_OWID, _from_owid),
        Copy(
            "wpp_package",
            "the UN's R package wpp2024",
            f"{RAW}/PPgp/wpp2024/main/data-raw",
            _PACKAGE_FILES[0],
            _from_package,
        ),
    ),
)
