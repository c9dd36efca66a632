"""The proof that every subscript is in range."""

import pytest

from hsgui.formula.arithmetic.index import Index, N
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.ranges import Ranges


def test_the_neighbours_of_i_narrow_its_loop_at_both_ends():
    ranges = Ranges()
    loop = ranges.open(ranges.new_loop())
    ranges.require_within(loop.index - 1, N)
    ranges.require_within(loop.index + 1, N)
    span = ranges.close()
    assert (span.first, span.last, ranges.least) == (Index(2), N - 1, 3)


def test_a_list_beside_x_fixes_the_number_of_variables():
    ranges = Ranges()
    ranges.same_length(N - 1, Index(3))
    assert (ranges.least, ranges.most) == (4, 4)
    with pytest.raises(Unreadable, match="needs 5 variables, and another allows only 4"):
        ranges.require_within(Index(5), N)
