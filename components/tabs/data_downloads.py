"""The Data tab's cards of downloads."""

from collections.abc import Mapping

from dash import html

from components import downloads
from components.widgets import Node

_BY_COMMAND = {
    "hmd": "Registered counts and long series, with a free account",
    "eurostat": "Europe, by year and by week, with ages",
    "stmf": "Weekly deaths by age, about 40 countries",
    "cdc": "US states, weekly deaths from all causes",
    "nyt": "US states, daily COVID-19 deaths",
    "who": "Causes of death, about 120 countries",
}


def world(fetched: Mapping[str, str]) -> Node:
    """`fetched` has the date of each entry in the library."""
    return html.Section(
        [
            html.H2("The whole world"),
            html.P(
                "Deaths by age in 237 countries since 1950, from the United Nations, many of them "
                f"modelled{_since(fetched, 'wpp')}. The daily and weekly deaths come with them, "
                "and arrive first. No account is needed."
            ),
            downloads.offer("open"),
        ],
        className="card panel downloads",
    )


def within_the_year(fetched: Mapping[str, str]) -> Node:
    return html.Section(
        [
            html.H2("Only the curves within a year"),
            html.P(
                "Reported COVID-19 deaths from Johns Hopkins University, and weekly or monthly "
                f"deaths from the World Mortality Dataset{_since(fetched, 'jhu', 'wmd')}. Until "
                "annual data are added, their curves use the sample's approximate life tables."
            ),
            downloads.offer("small"),
        ],
        className="card panel downloads",
    )


def by_command(fetched: Mapping[str, str]) -> Node:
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
