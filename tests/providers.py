"""A loopback server that plays each provider, with invented figures, and fails on demand."""

import re
import threading
import time
import zlib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np

from tests import made
from tools import synthetic

EMAIL, PASSWORD = "reader@example.org", "a long pass phrase"
LOGIN = (
    '<html><form><input name="Email"><input name="Password">'
    '<input name="__RequestVerificationToken" type="hidden" value="t0ken"></form></html>'
)
_QUEUED = (
    '<?xml version="1.0"?><env:Envelope xmlns:env="urn:e"><env:Body><ns0:syncResponse><queued>'
    "<id>a1-b2</id><status>SUBMITTED</status></queued></ns0:syncResponse></env:Body></env:Envelope>"
)
_STATUS = "<env:Envelope><ns1:status><ns1:key>a1-b2</ns1:key><ns1:status>{}</ns1:status>"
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


def eurostat(dataset, geo, first="0", last="9"):
    """Germany's weeks have no ages under 40, and its DE grows by a quarter in 1991."""
    order = ["sex", "age"] if dataset == "demo_magec" else ["age", "sex"]
    table = made.LAND.exposure if dataset == "demo_pjan" else made.LAND.deaths
    ages = {"Y_LT1": 0, **{f"Y{x}": x for x in range(1, 100)}, "Y_OPEN": 100}
    shift = 30 if geo.startswith("DE") else 0
    cells = [
        (sex, age, str(year - shift), table[sex][year - 2008, x] * share)
        for sex in table
        for age, x in ages.items()
        for year in (2019, 2020, 2021)
        for share in [0.8 if geo == "DE" and year < 2021 else 1]
    ]
    if dataset == "demo_r_mwk_05":
        groups = {"Y_LT5": 9, "Y5-89": 9, "Y_GE90": 9, "TOTAL": 27}
        if geo == "DE":
            groups = {"Y40-89": 9, "Y_GE90": 9, "TOTAL": 27}
        weeks = ["2019-W51", "2019-W52", "2020-W01", "2020-W02", "2020-W99"]
        cells = [("total", age, week, n) for age, n in groups.items() for week in weeks]
    rows = [
        [f"ESTAT:{dataset.upper()}(1.0)", "01/01/24 23:00:00", "A", "NR"]
        + [{"sex": sex[0].upper(), "age": age}[name] for name in order]
        + [geo, when, int(value), ""]
        for sex, age, when, value in cells
        if first <= when <= last
    ]
    headings = ["DATAFLOW", "LAST UPDATE", "freq", "unit", *order, "geo", "TIME_PERIOD"]
    return made.text(rows, [*headings, "OBS_VALUE", "OBS_FLAG"]) if rows else None


class Provider(ThreadingHTTPServer):
    def __init__(self, folder, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        self.files = {name: content.encode() for name, content in FIXED.items()}
        for path in synthetic.write_un_files(folder, 3, 1, np.arange(2018, 2022)):
            self.files[path.name] = path.read_bytes()
        self.failures = {}
        """File name → what the next requests for it meet: a status, a status with its Retry-After,
        `cut`, `hang` (before any answer), `stall` (halfway), `trickle`, `page`, `slow` or `queue`.
        A login's name is `POST`. What hangs or stalls goes on once `closing` is set."""
        self.requests, self.ranges, self.stmf_needs_login = [], [], False
        self.resumes, self.closing = True, threading.Event()
        self.geos, self.most_years = {"EL", "DE", "DE_TOT", "FX"}, 100
        self.queue_says, self.queued = [], None
        """What Eurostat's status says before AVAILABLE, and the answer that waits there."""

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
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

    def next_failure(self, name):
        self.server.requests.append(name)
        return (self.server.failures.get(name) or [None]).pop(0)

    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        right = {"Email": [EMAIL], "Password": [PASSWORD], "__RequestVerificationToken": ["t0ken"]}
        if failure := self.next_failure("POST"):
            self.send("No", failure)
        elif form == right and "form=1" in self.headers.get("Cookie", ""):
            self.send("", 302, Location="/", Set_Cookie="member=1; Path=/")
        else:
            self.send(LOGIN)

    def do_GET(self):
        url = urlsplit(self.path)
        name = url.path.rpartition("/")[2]
        failure = self.next_failure(name)
        body = self.content(name, {key: value[0] for key, value in parse_qs(url.query).items()})
        if isinstance(failure, tuple):
            return self.send("Later", failure[0], Retry_After=failure[1])
        if isinstance(failure, int) or not isinstance(body, str | bytes):
            return self.send("No", failure if isinstance(failure, int) else body or 404)
        if failure in ("slow", "hang"):
            self.server.closing.wait(1.5 if failure == "slow" else 600)
        if failure == "queue":
            self.server.queued, body = body, _QUEUED
        return self.deliver(LOGIN if failure == "page" else body, failure)

    def deliver(self, body, failure):
        body = body.encode() if isinstance(body, str) else body
        status, headers = 200, {"Set_Cookie": "form=1; Path=/", "ETag": f'"{zlib.crc32(body)}"'}
        wanted = re.fullmatch(r"bytes=(\d+)-", self.headers.get("Range", ""))
        if wanted and self.server.resumes and self.headers["If-Range"] == headers["ETag"]:
            self.server.ranges.append(start := int(wanted[1]))
            headers["Content_Range"] = f"bytes {start}-{len(body) - 1}/{len(body)}"
            status, body = 206, body[start:]
        sent = {"cut": len(body) // 2, "stall": len(body) // 2, "trickle": 0}.get(failure)
        self.send(body[:sent], status, len(body), **headers)
        if failure == "stall":
            self.server.closing.wait(60)
        for byte in body if failure == "trickle" else ():
            self.wfile.write(bytes([byte]))
            time.sleep(0.02)

    def content(self, name, query):
        server, member = self.server, "member=1" in self.headers.get("Cookie", "")
        if name == "Login" or (name == "stmf.csv" and server.stmf_needs_login and not member):
            return LOGIN
        if hmd := re.search(r"/hmd\.v6/(SWE|FRATNP)/STATS/(Deaths|Exposures)_1x1", self.path):
            table = made.LAND.deaths if hmd[2] == "Deaths" else made.LAND.exposure
            return made.hmd_text(hmd[2], table) if member else LOGIN
        if (key := re.search(r"/(demo_\w+)/\.{4}(\w+)", self.path)) and key[2] in server.geos:
            first, last = query.get("startPeriod", "1960"), query.get("endPeriod", "2059")
            too_large = int(last[:4]) - int(first[:4]) >= server.most_years
            return 413 if too_large else eurostat(key[1], key[2], first, last)
        if self.path.endswith("/1.0/async/status/a1-b2"):
            return _STATUS.format((server.queue_says or ["AVAILABLE"]).pop(0))
        if self.path.endswith("/1.0/async/data/a1-b2"):
            return server.queued
        if "$offset" in query and name in server.files:  # the CDC, with a low limit of its own
            head, *rows = server.files[name].splitlines(keepends=True)
            start, most = int(query["$offset"]), min(int(query["$limit"]), 500)
            return b"".join([head, *rows[start : start + most]]) if "$order" in query else 400
        return server.files.get(name)
