import pytest

from core import Baseline, LifeshockError, SeriesContext, rolling_mul, shock
from lifeshock.text.advice import refusal
from lifeshock.text.notes import in_words
from tests.made import LAND, YEAR_2019, series


@pytest.mark.parametrize(
    ("reader", "ending"),
    [
        ("command", "towards zero. Give --baseline years before 2019, or auto."),
        ("page", "towards zero. Under “Baseline”, choose years before 2019, or “Automatic”."),
        ("briefing", "towards zero."),
    ],
)
def test_a_note_is_advised_in_the_terms_of_its_reader(reader, ending):
    notes = shock(LAND.mortality(), Baseline(2018, 2019), 2019, quick=True).notes
    (note,) = (note for note in notes if note.weight == "warning")
    assert in_words(note, reader).endswith(ending)


def test_an_error_of_the_core_gets_its_flag_only_at_the_command_line():
    waves = series(([0] * 100 + [30] * 65 + [0] * 200) * 2, "2019-01-01", "all")
    with pytest.raises(LifeshockError) as caught:
        rolling_mul(waves, SeriesContext(), YEAR_2019, 2020, payll=10.0)
    error = caught.value
    assert error.reason.endswith("cannot hold all causes.")
    assert refusal(error).endswith("as with --cause covid.")
    assert "--" not in str(error) + refusal(error, on_page=True)
