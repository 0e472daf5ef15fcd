"""What PC-Axis and JSON-stat say beside their labels: codes, days, periods and code pages."""

import json

import pytest

from data.files.inputs import InputFile
from data.loading import load_files
from data.options import ReadOptions
from tests.data.grids.samples import cells, grids

AGES = {"Y_LT1": "Less than 1 year", "Y1-64": "From 1 to 64 years", "Y_GE65": "65 years or over"}


def json_stat(values, source="", **dimensions):
    described = {key: {"category": {"label": labels}} for key, labels in dimensions.items()}
    return json.dumps(
        {"id": list(dimensions), "dimension": described, "value": values, "source": source}
    )


def px(statements, data="1 2 3"):
    return f'CHARSET="ANSI";\nSTUB="t";\n{statements}\nDATA={data};'


def first_column(content):
    return [row[0] for row in cells(content)[1:]]


def datasets(content):
    return load_files([InputFile.of("deaths", content.encode())], ReadOptions()).datasets


@pytest.mark.parametrize(
    ("values", "names"),
    [([1, 2, 3], ["Oak (07)", "Oak (30)", "Elm"]), ([1, 1, 3], ["Oak", "Oak", "Elm"])],
)
def test_namesakes_are_told_apart_by_their_codes_if_their_figures_differ(values, names):
    labels = {"07": "Oak", "30": "Oak", "31": "Elm"}
    assert first_column(json_stat(values, region=labels)) == names
    listed = 'VALUES("t")="Oak","Oak","Elm"; CODES("t")="07","30","31";'
    assert first_column(px(listed, " ".join(map(str, values)))) == names


def test_codes_of_the_icd_stand_beside_their_labels_and_those_of_ages_do_not():
    causes = {"T": "All", "J00-J99": "Lungs", "C00-D48": "Tumours (C00-D48)", "U07.1": "Virus"}
    assert first_column(json_stat([9, 1, 2, 3], cause=causes)) == [
        "All",
        "Lungs (J00-J99)",
        "Tumours (C00-D48)",
        "Virus (U07.1)",
    ]
    ages = {"Y10-Y14": "10-14", "Y15-Y19": "15-19"}
    assert first_column(json_stat([1, 2], age=ages)) == ["10-14", "15-19"]


def test_eurostat_s_json_reads_like_its_csv():
    causes = {"TOTAL": "Total", "J": "Respiratory", "U071": "Identified", "U072": "Not identified"}
    values = [n * age for age in (1, 20, 300) for n in (50, 7, 5, 2)]
    labels = [(age, cause) for age in AGES for cause in causes]
    csv = "age,icd10,geo,TIME_PERIOD,OBS_VALUE\n" + "".join(
        f"{age},{cause},AT,2020,{n}\n" for (age, cause), n in zip(labels, values, strict=True)
    )
    cube = json_stat(
        values, "ESTAT", age=AGES, icd10=causes, geo={"AT": "Austria"}, time={"2020": "2020"}
    )
    ours, theirs = datasets(cube)[-1], datasets(csv)[-1]
    assert (ours.place, ours.source.key, ours.causes) == (theirs.place, "eurostat", theirs.causes)
    assert ours.deaths["both"].tolist() == theirs.deaths["both"].tolist()


def test_eurostat_s_regions_keep_their_names():
    places = {"AT": "Austria", "AT11": "Burgenland", "EU28": "European Union"}
    cube = json_stat([3, 2, 9], "ESTAT", geo=places, time={"2020": "2020"})
    assert [row[1] for row in cells(cube)] == ["geo", "AT", "Burgenland", "EU28"]


@pytest.mark.parametrize(
    ("statements", "periods"),
    [
        ('TIMEVAL("t")=TLIST(A1),"2018","2019","2020";', "2018 2019 2020"),
        ('TIMEVAL("t")=TLIST(A1, "2020"-"2018");', "2020 2019 2018"),
        ('TIMEVAL("t")=TLIST(M1, "201911-202001");', "2019M11 2019M12 2020M01"),
        ('TIMEVAL("t")=TLIST(W1, "202052"-"202101");', "2020W52 2020W53 2021W01"),
        (
            'VALUES("t")="202001","202002","3rd"; TIMEVAL("t")=TLIST(W1, "202001"-"202003");',
            "2020W01 2020W02 3rd",
        ),
    ],
)
def test_timeval_gives_the_periods(statements, periods):
    assert first_column(px(statements)) == periods.split()


@pytest.mark.parametrize(
    ("statements", "title"),
    [
        ('REFPERIOD="31 December";', "31 December"),
        ('REFPERIOD="1 January to 31 December"; STOCKFA="F";', ""),
        ('REFPERIOD("a")="1 July"; STOCKFA("b")="F"; STOCKFA("c")="A";', "1 July"),
        ('REFPERIOD("a")="1 July"; REFPERIOD("b")="1 January"; STOCKFA("c")="F";', ""),
        ('UNITS="1000"; UNITS("a")="persons";', ""),
    ],
)
def test_a_stock_s_day_is_part_of_the_title_where_all_contents_agree(statements, title):
    assert grids(px(f'CONTVARIABLE="t"; VALUES("t")="a","b","c"; {statements}'))[0].title == title


def test_a_population_is_counted_on_the_day_of_refperiod():
    about = 'TITLE="Population"; REFPERIOD="31 December each year"; HEADING="age";'
    listed = 'VALUES("age")="0","1-64","65+"; TIMEVAL("t")=TLIST(A1),"2019","2020";'
    (population,) = datasets(px(about + listed, "10 600 200 20 620 240"))
    assert population.exposure["both"][-1].tolist() == [15, 610, 220]


@pytest.mark.parametrize(
    ("name", "declared", "saved"),
    [
        ("Šiaulių", "windows-1257", "cp1257"),
        ("Šiaulių", "windows-1257", "utf-8"),
        ("Åre – Öst", "iso-8859-1", "cp1252"),
        ("Åre", "utf-8", "cp1252"),
        ("Åre", "unheard-of", "cp1252"),
    ],
)
def test_the_code_page_is_the_declared_one_unless_the_bytes_belie_it(name, declared, saved):
    content = px(f'CODEPAGE="{declared}"; VALUES("t")="{name}";', "1").encode(saved)
    assert first_column(content) == [name]
