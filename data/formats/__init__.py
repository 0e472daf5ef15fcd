"""Named formats, one to a file. The first that fits is used."""

from data.formats import (
    cdc,
    census,
    eurostat,
    hmd,
    jhu,
    nchs,
    nyt,
    stmf,
    un_five_yearly,
    who_covid,
    wonder,
    world_mortality,
    wpp,
)

FILE_FORMATS = (hmd.FORMAT, wpp.FORMAT)
FORMATS = (
    jhu.FORMAT,
    nyt.FORMAT,
    who_covid.FORMAT,
    stmf.OUTPUT,
    stmf.INPUT,
    world_mortality.FORMAT,
    eurostat.FORMAT,
    wpp.EXTRACT,
    un_five_yearly.FORMAT,
    cdc.FORMAT,
    wonder.FORMAT,
    nchs.FORMAT,
    census.FORMAT,
)
