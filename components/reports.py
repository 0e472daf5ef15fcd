"""The bar's buttons for the briefing and the workbook."""

from dash import html

from components.view import View
from components.widgets import Node
from lifeshock.selection import Selection

_BRIEFINGS = {
    "briefing.pdf": ("PDF", "Two pages to print or send"),
    "briefing.pptx": ("PowerPoint", "Slides with charts that can be edited"),
    "briefing": ("Web page", "One file that opens in any browser"),
}


def report_buttons(view: View) -> list[Node]:
    query = f"?{view.only(Selection.table()).query}"
    formats = [
        html.A([html.B(name), html.Span(use)], href=f"{route}{query}", className="download")
        for route, (name, use) in _BRIEFINGS.items()
    ]
    return [
        html.Details(
            [html.Summary("Briefing", className="button quiet"), html.Div(formats)],
            className="report-menu",
        ),
        html.A("Workbook", href=f"workbook{query}", className="button quiet download"),
    ]
