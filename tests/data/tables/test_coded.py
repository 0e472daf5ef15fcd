"""The short cuts of long columns give what the plain way gives."""

import numpy as np
import pytest

from data.tables.coded import Coded, _positions


@pytest.mark.parametrize("last", [0, 1, 2, 3, 4])
def test_a_label_that_first_occurs_at_the_end_of_a_long_column_is_found(last):
    codes = np.append(np.tile([3, 1], 150_000), last)
    column = Coded("abcde", codes)
    assert column.present() == ["abcde"[code] for code in dict.fromkeys([3, 1, last])]
    assert column.firsts().tolist() == [0, 1, 300_000][: len(column.used)]
    assert (column.mask("e".__eq__) == (codes == 4)).all()
    assert (column.where(np.arange(len(codes))[::-1]).codes == codes[::-1]).all()


@pytest.mark.parametrize(
    "codes", [[0, 1, 0, 1, 0], [0, 1, 2], [0, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 1, 2], []]
)
def test_each_label_gets_its_own_rows(codes):
    codes, count = np.array(codes, np.int8), len(set(codes))
    found = [np.arange(len(codes))[kept].tolist() for kept in _positions(codes, count)]
    assert found == [np.flatnonzero(codes == code).tolist() for code in range(count)]
