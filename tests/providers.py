"""A loopback server that plays each provider, with invented figures, and fails on demand."""

import re
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import numpy as np

from tests import made
from tools import synthetic

EMAIL, PASSWORD = "reader@example.org", "a long pass phrase"
LOGIN = (
    '<html><form><input name="Email"><input name="Password">'
    '<input name="__RequestVerificationToken" type="hidden" value="t0ken"></form></html>'
)
_DAYS = made.days(40, made.date(2020, 3, 1))
_RISING = [n * n for n in range(40)]
_STMF_COLUMNS = [
    f"{kind}{age}" for kind in "DR" for age in ("0_14", "15_64", "65_74", "75_84", "85p", "Total")
]
FIXED = {
    "time_series_covid19_deaths_global.csv": made.text(
        [
            ["", "Namibia", 0, 0, *_RISING],
            *([p, "Canada", 0, 0, *_RISING] for p in ("Yukon", "Quebec")),
        ],
        [
            "Province/State",
            "Country/Region",
            "Lat",
            "Long",
            *(f"{d.month}/{d.day}/20" for d in _DAYS),
        ],
    ),
    "us-states.csv": made.text(
        [[day, "Georgia", 13, 0, n] for day, n in zip(_DAYS, _RISING, strict=True)],
        ["date", "state", "fips", "cases", "deaths"],
    ),
    "world_mortality.csv": made.text(
        [
            ["NAM", "Namibia", year, m, "monthly", 900 + m]
            for year in (2019, 2020)
            for m in range(1, 13)
        ],
        ["iso3c", "country_name", "year", "time", "time_unit", "deaths"],
    ),
    "stmf.csv": "#Invented\n#for tests\n"
    + made.text(
        [
            ["NOR", 2020, week, "b", 1, 2, 3, 4, 5, 15, *[0.01] * 6, 0, 0, 0]
            for week in range(1, 54)
        ],
        ["CountryCode", "Year", "Week", "Sex", *_STMF_COLUMNS, "Split", "SplitSex", "Forecast"],
    ),
}


def eurostat(dataset, geo):
    order = ["sex", "age"] if dataset == "demo_magec" else ["age", "sex"]
    table = made.LAND.exposure if dataset == "demo_pjan" else made.LAND.deaths
    ages = {"Y_LT1": 0, **{f"Y{x}": x for x in range(1, 100)}, "Y_OPEN": 100}
    cells = [
        (sex, age, year, table[sex][year - 2008, x])
        for sex in table
        for age, x in ages.items()
        for year in (2019, 2020, 2021)
    ]
    if dataset == "demo_r_mwk_05":
        groups = ("Y_LT5", "Y5-89", "Y_GE90")
        cells = [("total", age, f"2020-W{w:02}", 9) for age in groups for w in (1, 2, 3, 99)]
    rows = [
        [f"ESTAT:{dataset.upper()}(1.0)", "01/01/24 23:00:00", "A", "NR"]
        + [{"sex": sex[0].upper(), "age": age}[name] for name in order]
        + [geo, when, int(value), ""]
        for sex, age, when, value in cells
    ]
    headings = ["DATAFLOW", "LAST UPDATE", "freq", "unit", *order, "geo", "TIME_PERIOD"]
    return made.text(rows, [*headings, "OBS_VALUE", "OBS_FLAG"])


class Provider(ThreadingHTTPServer):
    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files = {name: content.encode() for name, content in FIXED.items()}
        for path in synthetic.write_un_files(folder, 3, 1, np.arange(2018, 2022)):
            self.files[path.name] = path.read_bytes()
        self.failures = {}
        """File name → what the next requests for it meet: a status, `cut`, `page` or `slow`."""
        self.requests, self.stmf_needs_login = [], False

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A client that gave up is part of the play."""


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def send(self, body, status=200, length=None, **headers):
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in (headers | {"Content_Length": length or len(body)}).items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        right = {"Email": [EMAIL], "Password": [PASSWORD], "__RequestVerificationToken": ["t0ken"]}
        if form == right and "form=1" in self.headers.get("Cookie", ""):
            self.send("", 302, Location="/", Set_Cookie="member=1; Path=/")
        else:
            self.send(LOGIN)

    def do_GET(self):
        name = self.path.rpartition("/")[2]
        self.server.requests.append(name)
        failure = (self.server.failures.get(name) or [None]).pop(0)
        body = self.content(name)
        if isinstance(failure, int) or body is None:
            return self.send("No", failure or 404)
        if failure == "slow":
            time.sleep(1.5)
        if failure == "cut":
            return self.send(body[: len(body) // 2], length=len(body))
        return self.send(LOGIN if failure == "page" else body, Set_Cookie="form=1; Path=/")

    def content(self, name):
        member = "member=1" in self.headers.get("Cookie", "")
        if name == "Login" or (name == "stmf.csv" and self.server.stmf_needs_login and not member):
            return LOGIN
        if hmd := re.search(r"/hmd\.v6/(SWE|FRATNP)/STATS/(Deaths|Exposures)_1x1", self.path):
            table = made.LAND.deaths if hmd[2] == "Deaths" else made.LAND.exposure
            return made.hmd_text(hmd[2], table) if member else LOGIN
        if query := re.fullmatch(r"/(demo_\w+)/\.{4}(EL)\?format=SDMX-CSV", self.path):
            return eurostat(query[1], query[2])
        return self.server.files.get(name)
