"""The button that gets missing data.

It is the same for everyone, so pages with it can be cached: `assets/js/downloads.js` adds the
progress, and shows the command in its place where the page may not download.
"""

from collections.abc import Mapping
from typing import Any

from dash import html

from data.library.place_data import NoDataError

_BY_COMMAND = {
    "hmd": "Registered counts and long series, with a free account",
    "eurostat": "Europe, by year and by week, with ages",
    "stmf": "Weekly deaths by age, about 40 countries",
    "cdc": "US states, weekly deaths from all causes",
    "nyt": "US states, daily COVID-19 deaths",
    "who": "Causes of death, about 120 countries",
}
_WORDS = {
    "open": "Add all countries (about 110 MB)",
    "small": "Add daily and weekly deaths (a few MB)",
    "who": "Add causes of death from the WHO (takes minutes)",
}


def offer(download: str) -> Any:
    """`download` is `open`, `small` or `who`."""
    button: dict[str, Any] = {"data-id": download}
    command = html.Code(f"lifeshock fetch {download}")
    return html.Div(
        [
            html.Button(_WORDS[download], className="button", **button),
            html.P(["Whoever runs this server can add them with ", command, "."], className="ask"),
            html.Div(className="job", role="status"),
        ],
        className="offer",
    )


def offer_for(error: Exception) -> Any:
    """The button that would end this refusal, or None."""
    return offer(error.download) if isinstance(error, NoDataError) and error.download else None


def whole_world(fetched: Mapping[str, str]) -> Any:
    """`fetched` has the date of each entry in the library."""
    return html.Section(
        [
            html.H2("The whole world"),
            html.P(
                "Deaths by age in 237 countries since 1950, from the United Nations, many of them "
                f"modelled{_since(fetched, 'wpp')}. The daily and weekly deaths come with them, "
                "and arrive first. No account is needed."
            ),
            offer("open"),
        ],
        className="card panel downloads",
    )


def within_the_year(fetched: Mapping[str, str]) -> Any:
    return html.Section(
        [
            html.H2("Only the curves within a year"),
            html.P(
                "Reported COVID-19 deaths from Johns Hopkins University, and weekly or monthly "
                f"deaths from the World Mortality Dataset{_since(fetched, 'jhu', 'wmd')}. Until "
                "annual data are added, their curves use the sample's approximate life tables."
            ),
            offer("small"),
        ],
        className="card panel downloads",
    )


def more_sources(fetched: Mapping[str, str]) -> Any:
    rows = [
        html.Li([html.Span(f"{what}{_since(fetched, key)}"), html.Code(f"lifeshock fetch {key}")])
        for key, what in _BY_COMMAND.items()
    ]
    return html.Section(
        [html.H2("More sources, from the command line"), html.Ul(rows)],
        className="card panel downloads",
    )


def _since(fetched: Mapping[str, str], *sources: str) -> str:
    dates = [fetched.get(source, "") for source in sources]
    return f" (added on {min(dates)})" if all(dates) else ""
