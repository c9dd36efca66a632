import pytest

from hsgui.support import checks, files
from hsgui.support.numerals import shown


@pytest.mark.parametrize(
    ("text", "value"), [("0,02", 0.02), ("1e-6", 1e-6), (" .5 ", 0.5), ("−3", -3), ("0,125", 0.125), ("1,5", 1.5)]
)
def test_numbers_as_people_type_them(text, value):
    assert checks.real("bw", text) == value


@pytest.mark.parametrize("value", [5e4, "5e4", "50,000", "50 000", "50_000", 50_000])
def test_counts_as_people_type_them(value):
    assert checks.count("evaluations", value, 1, 10**9) == 50_000


def test_a_separator_that_could_be_either_is_refused():
    with pytest.raises(ValueError, match=r"1\.170 or 1170"):
        checks.real("k", "1,170")
    with pytest.raises(ValueError, match="ambiguous"):
        checks.count("evaluations", "50.000", 1, 10**9)


@pytest.mark.parametrize("value", [True, None, "", "abc", [1], float("nan"), "inf", 10**400, 1j])
def test_what_is_not_a_finite_number_is_refused_by_name(value):
    with pytest.raises(ValueError, match="hmcr must be"):
        checks.real("hmcr", value)


@pytest.mark.parametrize(
    ("value", "text"), [(1234.5678, "1235"), (-1.5e-7, "−1.5e−7"), (2e20, "2e20"), (-0.0, "0"), (123456.7, "123457")]
)
def test_numbers_are_shown_plainly(value, text):
    assert shown(value) == text


@pytest.mark.parametrize(("value", "digits", "text"), [(941.2, 2, "941"), (999.96, 3, "1000"), (9.41, 2, "9.4")])
def test_few_digits_never_turn_a_modest_number_into_a_power_of_ten(value, digits, text):
    assert shown(value, digits) == text


def test_a_failed_write_keeps_the_earlier_file(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("earlier")
    with pytest.raises(RuntimeError), files.replacing(path) as draft:
        draft.write_text("half")
        raise RuntimeError
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept.txt", "earlier")]
