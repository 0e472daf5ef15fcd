"""What the list of loaded data says of each item."""

from core.ages import spans
from data.library.entries import DatasetInfo


def gaps(info: DatasetInfo) -> str:
    years = info.years
    return spans(set(range(years[0], years[-1])) - set(years)) if years else ""


def summary(info: DatasetInfo) -> dict[str, str]:
    """One row of the list of what is loaded."""
    years = info.years
    lacking = spans(set(years) - set(info.counted_years)) if info.kind == "annual" else ""
    missing = [gaps(info), f"no counts for {lacking}" if lacking else ""]
    return {
        "place": info.place.name,
        "code": info.place.code,
        "data": info.description,
        "years": spans(range(years[0], years[-1] + 1)) if years else "",
        "ages": info.ages,
        "sexes": ", ".join(info.sexes),
        "gaps": "; ".join(filter(None, missing)) if years else info.problem,
        "source": info.source.name,
    }
