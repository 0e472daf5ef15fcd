"""The button that gets missing data.

It is the same for everyone, so pages with it can be cached: `assets/js/downloads.js` adds the
progress, and shows the command in its place where the page may not download.
"""

from collections.abc import Mapping
from typing import Any

from dash import html

from data.downloads.offers import countries_of
from data.library.folder import entry_id
from data.library.place_data import NoDataError
from data.places.names import place_of
from lifeshock.text.words import the

_WITHOUT_ACCOUNT = {
    "eurostat": (
        "Eurostat",
        "Europe's annual and weekly deaths by age. One country comes far sooner than all.",
    ),
    "who": (
        "World Health Organization",
        "Causes of death in about 120 countries, for non-commercial use. The download is as "
        "large for one country as for all.",
    ),
    "cdc": ("US Centers for Disease Control", "Weekly deaths in the US states since 2014."),
    "nyt": ("New York Times", "Daily COVID-19 deaths in the US states, for non-commercial use."),
}
_WITH_ACCOUNT = {
    "hmd": "Registered counts and long series",
    "stmf": "Weekly deaths by age, about 40 countries",
}
_WORDS = {
    "open": "Add all countries (about 110 MB)",
    "small": "Add daily and weekly deaths (a few MB)",
    "eurostat": "Add Eurostat's deaths{place}",
    "who": "Add causes of death{place} from the WHO (takes minutes)",
    "cdc": "Add the US states' weekly deaths from the CDC",
    "nyt": "Add the US states' COVID-19 deaths",
}


def offer(download: str, country: str = "", chooser: Any = None) -> Any:
    """`download` is one of `offers.DOWNLOADS`, and `country` a code that it can be limited to."""
    country = country if country in countries_of(download) else ""
    words = _WORDS[download].format(place=f" for {the(place_of(country))}" if country else "")
    button: dict[str, Any] = {"data-id": download, "data-country": country}
    command = html.Code(f"lifeshock fetch {download}{country and f' --country {country}'}")
    return html.Div(
        [
            html.Div(
                [chooser, html.Button(words, className="button start", **button)],
                className="controls",
            ),
            html.P(["Whoever runs this server can add them with ", command, "."], className="ask"),
            html.Div(className="job"),
        ],
        className="offer",
    )


def offer_for(error: Exception) -> Any:
    """The button that would end this refusal, or None."""
    if not (isinstance(error, NoDataError) and error.download):
        return None
    return offer(error.download, error.country)


def _card(title: str, *parts: Any) -> Any:
    return html.Section([html.H2(title), *parts], className="card panel downloads")


def whole_world(fetched: Mapping[str, str]) -> Any:
    """`fetched` has the date of each entry in the library."""
    return _card(
        "The whole world",
        html.P(
            "Deaths by age in 237 countries since 1950, from the United Nations, many of them "
            f"modelled{_since(fetched, 'wpp')}. The daily and weekly deaths come with them, "
            "and arrive first. No account is needed."
        ),
        offer("open"),
    )


def within_the_year(fetched: Mapping[str, str]) -> Any:
    return _card(
        "Only the curves within a year",
        html.P(
            "Reported COVID-19 deaths from Johns Hopkins University, and weekly or monthly "
            f"deaths from the World Mortality Dataset{_since(fetched, 'jhu', 'wmd')}. Until "
            "annual data are added, their curves use the sample's approximate life tables."
        ),
        offer("small"),
    )


def more_sources(fetched: Mapping[str, str]) -> Any:
    return html.Div([_with_account(fetched), _without_account(fetched)], className="more-sources")


def _with_account(fetched: Mapping[str, str]) -> Any:
    rows = [
        html.Li([html.Span(f"{what}{_since(fetched, key)}"), html.Code(f"lifeshock fetch {key}")])
        for key, what in _WITH_ACCOUNT.items()
    ]
    return _card(
        "The Human Mortality Database",
        html.P("It asks for a free account, so it is added from the command line."),
        html.Ul(rows),
    )


def _without_account(fetched: Mapping[str, str]) -> Any:
    sources = [
        html.Div(
            [
                html.H3(f"{title}{_since(fetched, key)}"),
                html.P(what),
                offer(key, chooser=_chooser(key, title, fetched)),
            ]
        )
        for key, (title, what) in _WITHOUT_ACCOUNT.items()
    ]
    return html.Section(
        [html.H2("More sources that need no account"), html.Div(sources, className="sources")],
        className="card panel wide downloads",
    )


def _chooser(download: str, title: str, fetched: Mapping[str, str]) -> Any:
    """It starts on no country, so that one press cannot ask for all of them by mistake."""
    if not (countries := countries_of(download)):
        return None
    options = [
        html.Option(
            f"{name} (added)" if entry_id(f"{download}-{code}") in fetched else name, value=code
        )
        for code, name in countries.items()
    ]
    first = [html.Option("Choose a country", value=""), html.Option("All countries", value="all")]
    label: dict[str, Any] = {"aria-label": f"Country to add from {title}"}
    return html.Select([*first, *options], **label)


def _since(fetched: Mapping[str, str], *sources: str) -> str:
    dates = [fetched.get(source, "") for source in sources]
    return f" (added on {min(dates)})" if all(dates) else ""
