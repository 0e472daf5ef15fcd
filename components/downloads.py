"""The button that gets missing data.

It is the same for everyone, so pages with it can be cached: `assets/downloads.js` adds the
progress, and shows the command in its place where the page may not download.
"""

from typing import Any

from dash import html

from data.library.place_data import NoDataError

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
