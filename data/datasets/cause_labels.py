"""What the causes of some tidy rows mean."""

from data.causes.labels import Label, labels_of
from data.tables.tidy import ALL_CAUSES, COVID, TidyRows


def labels_in(rows: TidyRows) -> dict[str, Label]:
    causes = rows.cause.present()
    names = [{ALL_CAUSES: "All causes", COVID: "COVID-19"}.get(cause, cause) for cause in causes]
    return dict(zip(causes, labels_of(names), strict=True))
