"""What labels and titles say about time, on invented figures."""

import pytest

from tests.made import report_of, text


def figures(content, name="table.csv", **options):
    return report_of({name: content}, **options).figures()


def counts(length):
    return [700 + 13 * (n * 7 % 5) for n in range(length)]


def across(title, labels):
    return f"{title}\n{text([['Total', *counts(len(labels))]], ['age', *labels])}"


def down(title, labels, heading="period"):
    return f"{title}\n{text(zip(labels, counts(len(labels)), strict=True), [heading, 'deaths'])}"


@pytest.mark.parametrize("layout", [across, down])
@pytest.mark.parametrize(
    ("title", "form", "count", "second_end"),
    [
        ("Deaths, 2020", "T{:02}", 53, "2020-01-12"),
        ("Deaths, 2020", "W{}", 53, "2020-01-12"),
        ("Deaths", "2020T{:02}", 20, "2020-01-12"),
        ("Deaths", "2020KW{:02}", 53, "2020-01-12"),
        ("Deaths by week, 2020", "T{:02}", 4, "2020-01-12"),
        ("Zgony według tygodni, 2020", "T{:02}", 10, "2020-01-12"),
        ("Deaths by month, 2020", "T{}", 12, "2020-02-29"),
        ("Décès, 2020", "T{}", 4, "2020-06-30"),
        ("Overledenen per kwartaal", "2020KW{:02}", 4, "2020-06-30"),
    ],
)
def test_all_the_labels_decide_what_a_letter_counts(layout, title, form, count, second_end):
    found = figures(layout(title, [form.format(n + 1) for n in range(count)]))
    assert (found.value.tolist(), found.end[1]) == (counts(count), second_end)


@pytest.mark.parametrize(("layout", "name"), [(across, "row 2"), (down, "period")])
@pytest.mark.parametrize("count", [4, 12])
def test_a_letter_that_nothing_explains_is_asked_about(layout, name, count):
    content = layout("Deaths, 2020", [f"T{n + 1:02}" for n in range(count)])
    with pytest.raises(ValueError, match=f"weeks or months: say which .*{name}=week"):
        figures(content)
    assert figures(content, columns={name: "week"}).end[1] == "2020-01-12"
