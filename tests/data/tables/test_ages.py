"""Labels of age that only their neighbours explain, on invented figures."""

from string import ascii_lowercase

import pytest

from tests.made import LABELS, MUL, mul, read, report_of, rows, text


def relabelled(labels):
    return text([[*row[:2], labels.get(row[2], row[2]), *row[3:]] for row in rows()])


@pytest.mark.parametrize("label", ["Infant", "Infants", "Säuglinge", "Nourrissons", "Zuigelingen"])
def test_infants_before_age_1_are_age_0(label):
    assert mul(read(relabelled({"0": label}))) == pytest.approx(MUL)


def test_infants_beside_age_0_are_counted_there():
    found = read(text([*rows(), [2020, "male", "Infants", 7, 900]]))
    assert mul(found) == pytest.approx(MUL)


@pytest.mark.parametrize(
    "form",
    ["{n:02}_{age}", "{n}. {age}", "{n:02} - {age}", "({n}) {age}", "{a}) {age}", "{a}_{age}"],
)
def test_a_key_for_sorting_is_no_part_of_an_age(form):
    keyed = {
        age: form.format(n=n + 1, a=ascii_lowercase[n], age=age) for n, age in enumerate(LABELS)
    }
    found = read(relabelled(keyed))
    assert (mul(found), mul(found, "male")) == (pytest.approx(MUL), mul(read(text(rows())), "male"))


def test_a_key_for_sorting_is_no_year_of_a_month():
    table = [["01_Enero", 2020, 310], ["02_Febrero", 2020, 280], ["03_Marzo", 2020, 305]]
    found = report_of({"t.csv": text(table, ["mes", "año", "defunciones"])}).figures()
    assert found.end.tolist() == ["2020-01-31", "2020-02-29", "2020-03-31"]
