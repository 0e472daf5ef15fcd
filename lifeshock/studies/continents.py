"""The continents that a comparison can be narrowed to. Russia counts as Europe, as at the UN."""

from dataclasses import dataclass

from core.provenance import Place

WORLD = "world"


@dataclass(frozen=True)
class Region:
    name: str
    centre: tuple[float, float]
    """Longitude and latitude of the middle of its map."""
    reach: float
    """Degrees of latitude that its map shows from top to bottom."""
    countries: str
    """ISO3 codes."""

    def holds(self, place: Place) -> bool:
        return (place.iso3 or place.parent) in self.countries.split()


REGIONS = {
    "africa": Region(
        "Africa",
        (18, 1),
        76,
        "AGO ATF BDI BEN BFA BWA CAF CIV CMR COD COG COM CPV DJI DZA EGY ERI ESH ETH GAB GHA GIN "
        "GMB GNB GNQ IOT KEN LBR LBY LSO MAR MDG MLI MOZ MRT MUS MWI MYT NAM NER NGA REU RWA SDN "
        "SEN SHN SLE SOM SSD STP SWZ SYC TCD TGO TUN TZA UGA ZAF ZMB ZWE",
    ),
    "asia": Region(
        "Asia",
        (88, 26),
        76,
        "AFG ARE ARM AZE BGD BHR BRN BTN CHN CYP GEO HKG IDN IND IRN IRQ ISR JOR JPN KAZ KGZ KHM "
        "KOR KWT LAO LBN LKA MAC MDV MMR MNG MYS NPL OMN PAK PHL PRK PSE QAT SAU SGP SYR THA TJK "
        "TKM TLS TUR TWN UZB VNM YEM",
    ),
    "europe": Region(
        "Europe",
        (13, 53),
        38,
        "ALA ALB AND AUT BEL BGR BIH BLR CHE CZE DEU DNK ESP EST FIN FRA FRO GBR GGY GIB GRC HRV "
        "HUN IMN IRL ISL ITA JEY LIE LTU LUX LVA MCO MDA MKD MLT MNE NLD NOR POL PRT ROU RUS SJM "
        "SMR SRB SVK SVN SWE UKR VAT XKX",
    ),
    "north-america": Region(
        "North America",
        (-96, 42),
        72,
        "ABW AIA ATG BES BHS BLM BLZ BMU BRB CAN CRI CUB CUW CYM DMA DOM GLP GRD GRL GTM HND HTI "
        "JAM KNA LCA MAF MEX MSR MTQ NIC PAN PRI SLV SPM SXM TCA TTO USA VCT VGB VIR",
    ),
    "oceania": Region(
        "Oceania",
        (150, -25),
        52,
        "ASM AUS CCK COK CXR FJI FSM GUM HMD KIR MHL MNP NCL NFK NIU NRU NZL PCN PLW PNG PYF SLB "
        "TKL TON TUV UMI VUT WLF WSM",
    ),
    "south-america": Region(
        "South America",
        (-60, -21),
        72,
        "ARG BOL BRA BVT CHL COL ECU FLK GUF GUY PER PRY SGS SUR URY VEN",
    ),
}
