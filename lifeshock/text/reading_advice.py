"""What to do about a note or a refusal on how a file was read, in each reader's words."""

import re

CONTROLS = {
    "place": "Place",
    "region_of": "Region of",
    "column": "What a column holds",
    "sheet": "Sheets",
    "where": "Keep rows where",
    "value": "A label means",
    "year": "Year",
    "weeks": "Weeks are",
    "population_date": "Population counted on",
    "measure": "The figures are",
    "decimal": "Decimal mark",
    "date_order": "01/02/2020 is",
    "cause": "The deaths are from",
    "counts": "Counts are",
}
"""What the page calls each option for reading."""

_CAUSE = ("If not, say so with --cause.", "If not, set “The deaths are from” when uploading it.")
_WEEKS = ("If not, say so with --weeks.", "If not, set “Weeks are” when uploading it.")
_FOR_EVERY_READER = {
    "age at year's end": "Use a table by age at death.",
    "mislabelled": "Check the causes' labels.",
    "numbered countries": "Load the WHO's file of country codes with it to name them.",
}

READING_ADVICE: dict[str, tuple[str, str]] = {
    "decimal mark": (
        "If not, say so with --decimal.",
        "If not, set “Decimal mark” when uploading it.",
    ),
    "hidden sheet passed over": (
        "--sheet reads it.",
        "Save it as a visible sheet to have it read.",
    ),
    "iso weeks": _WEEKS,
    "january weeks": _WEEKS,
    "not a country": (
        "If it is, add --place {iso3}; if it is a region, name its country with --region-of.",
        "If it is, set “Place” to {iso3} when uploading it; if it is a region, set “Region of”.",
    ),
    "population date": (
        "For 1 January or 31 December, give --population-date start or end.",
        "For 1 January or 31 December, set “Population counted on” when uploading it.",
    ),
    "read as all causes": _CAUSE,
    "read as covid": _CAUSE,
    "reconstructed": (
        "`lifeshock fetch hmd` gets registered counts.",
        "For registered counts, upload the HMD's files on the Data tab.",
    ),
    "sexes as letters": (
        "If not, say so with --value.",
        "If not, say so under “A label means” when uploading it.",
    ),
    "tenth years": (
        "`lifeshock fetch wpp` gets annual figures.",
        "“Add all countries” on the Data tab gets annual figures.",
    ),
    "title names some deaths": (
        "If it does count them all, say so with --cause all.",
        "If it does count them all, set “The deaths are from” to “All causes” when uploading it.",
    ),
    "two counts": (
        "--counts {other} takes the other.",
        "For the other, set “Counts are” to {other} when uploading it.",
    ),
} | {kind: (advice, advice) for kind, advice in _FOR_EVERY_READER.items()}
"""For the command line, and for the page. Names in braces are the note's figures."""


def without_flags(refusal: str) -> str:
    """A refusal for the page, also where a note quotes it with the command line's remedy.

    >>> without_flags("Kent is left out: say which (--counts new or --counts cumulative).")
    'Kent is left out: say which.'
    >>> without_flags("No file has the sheet 'B': correct --sheet or leave it out.")
    "No file has the sheet 'B': correct “Sheets” or leave it out."
    """
    flag = f"--({'|'.join(CONTROLS).replace('_', '-')})\\b"
    plain = re.sub(rf" \({flag}.*?\)(?=\.(\s|$))", "", refusal)
    return re.sub(rf"(?<![^\s(]){flag}", lambda m: f"“{CONTROLS[m[1].replace('-', '_')]}”", plain)
