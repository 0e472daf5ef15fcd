"""Where each provider keeps its files. `LIFESHOCK_<NAME>_URL` replaces a base address."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from core.errors import LifeshockError
from data.downloads.client import AbsentError, Downloader, PageError
from data.files import InputFile
from data.places import iso3_of, place_of
from data.settings import setting

_RAW = "https://raw.githubusercontent.com"
ADDRESSES = {
    "wpp": "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES",
    "hmd": "https://www.mortality.org",
    "eurostat": "https://ec.europa.eu/eurostat/api/dissemination/sdmx/2.1/data",
    "jhu": f"{_RAW}/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series",
    "nyt": f"{_RAW}/nytimes/covid-19-data/master",
    "wmd": f"{_RAW}/akarlinsky/world_mortality/main",
}
_FILES = {
    "wpp": (
        "WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz",
        "WPP2024_PopulationExposureBySingleAgeSex_Medium_1950-2023.csv.gz",
    ),
    "jhu": ("time_series_covid19_deaths_global.csv",),
    "nyt": ("us-states.csv",),
    "wmd": ("world_mortality.csv",),
}
_HMD_CODES = (
    "AUS AUT BEL BGR BLR CAN CHE CHL CZE DEUTNP DNK ESP EST FIN FRATNP GBR_NP GRC HKG HRV HUN IRL "
    "ISL ISR ITA JPN KOR LTU LUX LVA NLD NOR NZL_NP POL PRT RUS SVK SVN SWE TWN UKR USA"
)
_EUROSTAT_CODES = (
    "AL AT BE BG CH CY CZ DE DK EE EL ES FI FR HR HU IE IS IT LI LT LU LV ME MK MT NL NO PL PT RO "
    "RS SE SI SK TR UK"
)


@dataclass
class Order:
    """What to fetch from one provider, and what it turned out not to have."""

    countries: Sequence[str]
    credentials: Callable[[], tuple[str, str]]
    """The HMD's e-mail address and password; called only when a login is needed."""
    absent: list[str] = field(default_factory=list)


def files_from(source: str, downloader: Downloader, order: Order) -> list[InputFile]:
    if source in _FILES:
        return [downloader.download(f"{_base(source)}/{name}", name) for name in _FILES[source]]
    return {"hmd": _hmd, "stmf": _stmf, "eurostat": _eurostat}[source](downloader, order)


def _base(source: str) -> str:
    return setting(f"{source.upper()}_URL", ADDRESSES[source]).rstrip("/")


def _codes(order: Order, known: str, provider: str) -> list[str]:
    by_country = {iso3_of(code): code for code in known.split()}
    codes = []
    for name in order.countries:
        part = place_of(name)
        code = part.code if provider == "The HMD" and part.parent else by_country.get(iso3_of(name))
        if not code:
            raise LifeshockError(f"{provider} has no {name[:40]!r}: choose from {known}.")
        codes.append(code)
    return list(dict.fromkeys(codes)) or known.split()


def _log_in(downloader: Downloader, order: Order) -> None:
    url = f"{_base('hmd')}/Account/Login"
    email, password = order.credentials()
    field_tag = re.search(r"<input[^>]*__RequestVerificationToken[^>]*>", downloader.page(url))
    token = re.search(r"value=[\"']([^\"']+)", field_tag[0]) if field_tag else None
    if token is None:
        raise LifeshockError(
            f"{url} has no login form that Lifeshock knows: download the files by hand and run "
            "`lifeshock import FILE`."
        )
    form = {"Email": email, "Password": password, "__RequestVerificationToken": token[1]}
    answer = downloader.submit(url, form)
    # A failed login answers 200, with the form again.
    if answer.is_error or re.search(r"name=[\"']Password[\"']", answer.text):
        raise LifeshockError(f"{url} refused the login: check the e-mail address and password.")


def _hmd(downloader: Downloader, order: Order) -> list[InputFile]:
    codes, files = _codes(order, _HMD_CODES, "The HMD"), []
    _log_in(downloader, order)
    for code in codes:
        base = f"{_base('hmd')}/File/GetDocument/hmd.v6/{code}/STATS"
        names = ("Deaths_1x1.txt", "Exposures_1x1.txt")
        files += _if_there(downloader, order, code, {f"{code}.{n}": f"{base}/{n}" for n in names})
    return files


def _stmf(downloader: Downloader, order: Order) -> list[InputFile]:
    url = f"{_base('hmd')}/File/GetDocument/Public/STMF/Outputs/stmf.csv"
    try:
        return [downloader.download(url, "stmf.csv")]
    except PageError:
        _log_in(downloader, order)
        return [downloader.download(url, "stmf.csv")]


def _eurostat(downloader: Downloader, order: Order) -> list[InputFile]:
    """A country at a time: a larger request is only queued. `geo` is each dataset's last key."""
    files = []
    for code in _codes(order, _EUROSTAT_CODES, "Eurostat"):
        for what, datasets in {
            "annual": ("demo_magec", "demo_pjan"),
            "weekly": ("demo_r_mwk_05",),
        }.items():
            urls = {
                f"{name}.{code}.csv": f"{_base('eurostat')}/{name}/....{code}?format=SDMX-CSV"
                for name in datasets
            }
            # Eurostat answers 400 or 404 for a country that a dataset lacks.
            files += _if_there(downloader, order, f"{code} ({what})", urls)
    return files


def _if_there(
    downloader: Downloader, order: Order, label: str, urls: dict[str, str]
) -> list[InputFile]:
    try:
        return [downloader.download(url, name) for name, url in urls.items()]
    except AbsentError as error:
        order.absent.append(f"{label}: {error}")
        return []
