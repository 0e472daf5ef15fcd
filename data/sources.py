"""The credit that travels with each provider's numbers."""

from collections.abc import Sequence
from dataclasses import replace

from core.notes import Note
from core.provenance import Source

_HMD_CITATION = (
    "Human Mortality Database. Max Planck Institute for Demographic Research, University of "
    "California, Berkeley, and French Institute for Demographic Studies. www.mortality.org"
)
_UN = "United Nations, Department of Economic and Social Affairs, Population Division."
_UN_NOTE = "Many of the UN's figures are modelled, not registered: a shock may be an assumption."
_PROVISIONAL = "The NCHS's counts are provisional, and the last months are incomplete."
_NO_SHOCK = (
    "Single years are interpolated between the UN's five-year periods, up to 2020. They give a "
    "life table, but show no shock."
)

HMD = Source("hmd", "Human Mortality Database", "CC BY 4.0", _HMD_CITATION)
STMF = Source(
    "stmf",
    "HMD Short-Term Mortality Fluctuations",
    "CC BY 4.0",
    f"Short-Term Mortality Fluctuations, {_HMD_CITATION}",
)
WPP = Source(
    "wpp",
    "UN World Population Prospects",
    "CC BY 3.0 IGO",
    f"{_UN} World Population Prospects. population.un.org/wpp",
    modelled=True,
    notes=(Note("modelled", _UN_NOTE),),
)
WPP_PERIODS = Source(
    "wpp5",
    "UN World Population Prospects (five-year periods)",
    WPP.licence,
    WPP.citation,
    modelled=True,
    notes=(Note("interpolated", _NO_SHOCK),),
    interpolated=True,
)
EUROSTAT = Source("eurostat", "Eurostat", "Reuse with credit", "Eurostat. ec.europa.eu/eurostat")
JHU = Source(
    "jhu",
    "Johns Hopkins University CSSE",
    "CC BY 4.0",
    "COVID-19 Data Repository of the Center for Systems Science and Engineering at Johns Hopkins "
    "University. github.com/CSSEGISandData/COVID-19",
)
NYT = Source(
    "nyt",
    "The New York Times",
    "Non-commercial use with credit",
    "The New York Times, from reports of state and local health agencies. "
    "github.com/nytimes/covid-19-data",
)
WHO = Source(
    "who", "World Health Organization", "See the WHO's terms", "WHO COVID-19 dashboard. who.int"
)
WHO_MORTALITY = Source(
    "who",
    "WHO Mortality Database",
    "Non-commercial use with credit",
    "World Health Organization, WHO Mortality Database. The WHO supplies the original figures "
    "only, not the analysis. who.int/data/data-collection-tools/who-mortality-database",
)
WMD = Source(
    "wmd",
    "World Mortality Dataset",
    "See the dataset's repository",
    "Karlinsky and Kobak (2021). Tracking excess mortality across countries during the COVID-19 "
    "pandemic with the World Mortality Dataset. eLife. doi:10.7554/eLife.69336",
)
WONDER = Source(
    "wonder",
    "CDC WONDER",
    "Public use, under its data use restrictions",
    "Centers for Disease Control and Prevention, CDC WONDER. wonder.cdc.gov",
)
CDC = Source(
    "cdc",
    "CDC National Center for Health Statistics",
    "Public domain",
    "Centers for Disease Control and Prevention, National Center for Health Statistics. Weekly "
    "counts of deaths by state of occurrence. data.cdc.gov",
)
NCHS = Source(
    "nchs",
    "US National Center for Health Statistics",
    "Public domain",
    "National Center for Health Statistics, provisional death counts. data.cdc.gov",
    notes=(Note("provisional counts", _PROVISIONAL, "warning"),),
)
CENSUS = Source("census", "US Census Bureau", "Public domain", "US Census Bureau. census.gov")
OWN = Source("file", "Your file", "Not stated")


def noted(source: Source, *notes: Note) -> Source:
    """Each note once, and the doubts apart from the others."""
    every = dict.fromkeys([*source.doubts, *source.notes, *notes])
    doubts = tuple(note for note in every if note.weight == "doubt")
    return replace(source, notes=tuple(n for n in every if n.weight != "doubt"), doubts=doubts)


def combined(sources: Sequence[Source]) -> Source:
    """The first, with the notes and doubts of all."""
    return noted(sources[0], *(note for s in sources for note in (*s.doubts, *s.notes)))
