"""A briefing as one HTML file, with no script, that opens offline and prints to two A4 pages."""

from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template

from lifeshock.reports.briefing.content import Briefing
from lifeshock.reports.briefing.pages import pages


@cache
def _template() -> Template:
    source = files(__package__).joinpath("web_page.html").read_text(encoding="utf-8")
    return Environment(autoescape=True, undefined=StrictUndefined).from_string(source)


def as_file(briefing: Briefing) -> bytes:
    return _template().render(pages(briefing, ".html")).encode()
