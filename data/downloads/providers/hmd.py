"""The Human Mortality Database and its weekly series, behind one login."""

import re
from collections.abc import Iterator
from functools import partial

from core.errors import LifeshockError
from data.dataset_info import Dataset
from data.downloads.failures import PageError, PassingError, shown
from data.downloads.provider import Order, Piece, Provider

_ADDRESS = "https://www.mortality.org"
_COUNTRIES = (
    "AUS AUT BEL BGR BLR CAN CHE CHL CZE DEUTNP DNK ESP EST FIN FRATNP GBR_NP GRC HKG HRV HUN IRL "
    "ISL ISR ITA JPN KOR LTU LUX LVA NLD NOR NZL_NP POL PRT RUS SVK SVN SWE TWN UKR USA"
)
_PARTS_ON_REQUEST = "DEUTE DEUTW FRACNP GBRCENW GBRTENW GBR_NIR GBR_SCO NZL_MA NZL_NM"
_STMF_PATH = "File/GetDocument/Public/STMF/Outputs/stmf.csv"


def _log_in(order: Order) -> None:
    url = f"{HMD.base}/Account/Login"
    email, password = order.credentials()
    try:
        page = order.client.page(url)
        tag = re.search(r"<input[^>]*__RequestVerificationToken[^>]*>", page)
        token = re.search(r"value=[\"']([^\"']+)", tag[0]) if tag else None
        if token is None:
            raise LifeshockError(
                f"{shown(url)} has no login form that Lifeshock knows: download the files by "
                "hand and run `lifeshock import FILE`."
            )
        form = {"Email": email, "Password": password, "__RequestVerificationToken": token[1]}
        answer = order.client.submit(url, form)
    except PassingError as error:
        raise PassingError(f"The HMD is not available, whatever your account. {error}") from None
    # A failed login answers 200, with the form again.
    sent_back = "account/login" in answer.headers.get("Location", "").lower()
    if answer.is_error or sent_back or re.search(r"name=[\"']Password[\"']", answer.text):
        raise LifeshockError(
            f"{shown(url)} refused the login: check the e-mail address and password."
        )


def _country(order: Order, code: str) -> list[Dataset]:
    folder = f"{HMD.base}/File/GetDocument/hmd.v6/{code}/STATS"
    names = ("Deaths_1x1.txt", "Exposures_1x1.txt")
    return order.read([order.client.download(f"{folder}/{n}", f"{code}.{n}") for n in names])


def _countries(order: Order) -> Iterator[Piece]:
    known = f"{_COUNTRIES} {_PARTS_ON_REQUEST}" if order.countries else _COUNTRIES
    codes = order.codes(known.split(), "The HMD")
    _log_in(order)
    return (Piece(code, partial(_country, order, code)) for code in codes)


def _weeks(order: Order) -> list[Dataset]:
    download = partial(order.client.download, f"{HMD.base}/{_STMF_PATH}", "stmf.csv")
    try:
        file = download()
    except PageError:
        _log_in(order)
        file = download()
    return order.read_places(file)


HMD = Provider("hmd", "Human Mortality Database", _ADDRESS, _countries, "Account/Login", True)
STMF = Provider(
    "stmf",
    "HMD Short-Term Mortality Fluctuations",
    _ADDRESS,
    lambda order: [Piece("STMF", partial(_weeks, order))],
    _STMF_PATH,
    site="hmd",
)
