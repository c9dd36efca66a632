"""Official instances against other implementations' values, our own instances, and faulty data folders."""

import json
import re

import numpy as np
import pytest

import hsgui
from hsgui.analysis.peaks import HOLDING_DISTANCE, peaks_of
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.problems.builtin.instances import matrices
from hsgui.support.checks import SettingError

COMPOSED_PEAKS = {"cec2013-f11": 6, "cec2013-f12": 8, "cec2013-f13": 6}
FROM_FILES = [name for name, function in FUNCTIONS.items() if "shifted" in function.traits] + list(COMPOSED_PEAKS)
REFERENCED = [name for name in FUNCTIONS if re.match(r"cec|soco|g\d", name)]
REFERENCED += ["ackley", "griewank", "rastrigin", "rosenbrock", "schwefel-2.26"]


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.fixture(scope="module")
def references(official_data):
    found = {}
    for key, entry in json.loads((official_data / "reference_values.json").read_text()).items():
        name = re.sub(r"_D\d.*|niching|cec2006_", "", key).lower().replace("_", "-")
        found.setdefault("schwefel-2.26" if name == "schwefel" else name, []).append(entry)
    return found


@pytest.mark.parametrize("name", REFERENCED)
def test_values_match_other_implementations(name, references, official_data):
    for entry in references[name]:
        problem = hsgui.problem(name, entry["D"], data_dir=official_data)
        assert problem.maximize == (entry["sense"] == "max")
        if re.match(r"cec|soco|g\d", name):
            assert (problem.bounds[:, 0] == entry["lower"]).all() and (problem.bounds[:, 1] == entry["upper"]).all()
        for point in entry["points"] + ([entry["best_known"]] if "best_known" in entry else []):
            g, h = problem.constraints(point["x"])
            assert problem.objective(point["x"]) == close(point["f"])
            assert (g, h) == (close(point.get("g_le0", [])), close(point.get("h_eq", [])))


@pytest.mark.parametrize(("number", "name"), [(7, "schwefel-2.22"), (8, "schwefel-1.2")])
def test_soco_f7_and_f8_are_classics_with_a_shift(number, name, references, official_data):
    shift = np.loadtxt(next(official_data.glob(f"soco/f{number}_*.txt")))
    for entry in references[f"soco-f{number}"]:
        problem = hsgui.problem(name, shift=shift[: entry["D"]])
        assert [problem(point["x"]) for point in entry["points"]] == close([point["f"] for point in entry["points"]])


@pytest.mark.parametrize("number", [3, 6, 7, 9, 16, 18])
def test_cec2005_test_vectors(number, official_data):
    numbers = np.array((official_data / f"cec2005/test_data_func{number}.txt").read_text().split(), dtype=float)
    problem = hsgui.problem(f"cec2005-f{number}", 50, data_dir=official_data)
    assert problem.values(numbers[:500].reshape(10, 50)) == close(numbers[500:])


@pytest.mark.slow
@pytest.mark.parametrize("name", FROM_FILES)
def test_the_official_instance_is_labelled_and_reaches_its_optimum(name, official_data):
    dim = min(30, FUNCTIONS[name].max_dim)
    official, own = hsgui.problem(name, dim, data_dir=official_data), hsgui.problem(name, dim)
    assert official.instance.note == "Official instance"
    assert official(official.optimizers[0]) == close(official.optimum) != own(official.optimizers[0])


@pytest.mark.parametrize("name", FROM_FILES)
def test_our_own_instance_is_labelled_and_never_stands_in_for_a_missing_file(name, tmp_path):
    assert hsgui.problem(name).instance.note.startswith("Our own")
    with pytest.raises(SettingError, match=r"lacks the file .*\.(txt|dat)"):
        hsgui.problem(name, data_dir=tmp_path)


def test_our_own_instances_do_not_drift():
    """Saved scenes and published results depend on them."""
    values = [hsgui.problem(name, 10)(np.ones(10)) for name in ("cec2005-f18", "soco-f13", "fletcher-powell")]
    assert values == close([1623.18862184, 13312560366.0, 677089.367228])


def test_our_own_matrices_mix_all_variables_and_have_the_wanted_condition():
    turn, stretch = matrices(None, "M{}", 31, (1, 20))
    assert turn @ turn.T == close(np.eye(31))
    assert np.abs(turn).max() < 0.75
    assert np.linalg.cond(stretch) == close(20)


def test_cec2005_f18_has_its_trap_at_the_origin():
    assert hsgui.problem("cec2005-f18", 10)(np.zeros(10)) == 910


def test_a_composition_has_a_value_where_every_weight_underflows():
    assert 1e4 < hsgui.problem("cec2005-f16")([1e3, 1e3]) < np.inf


@pytest.mark.parametrize(("name", "count"), COMPOSED_PEAKS.items())
def test_the_niching_compositions_know_their_peaks(name, count):
    peaks = peaks_of(hsgui.problem(name))
    assert peaks.known and peaks.global_count == count
    apart = np.linalg.norm(peaks.points[:, None] - peaks.points, axis=2)[np.triu_indices(count, 1)]
    assert apart.min() > 2 * HOLDING_DISTANCE * 10


SHIFT, MATRIX = "griewank_func_data.txt", "griewank_M_D2.txt"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "cec2005").mkdir()
    (tmp_path / "cec2005" / SHIFT).write_text("1 2 3\n")
    (tmp_path / "cec2005" / MATRIX).write_text("0 1\n2 0\n")
    return tmp_path


def test_a_matrix_multiplies_row_vectors(folder):
    assert hsgui.problem("cec2005-f7", data_dir=folder)([4, 7]) == close(hsgui.problem("griewank")([10, 3]) - 180)


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        (SHIFT, b"", "finite numbers"),
        (SHIFT, b"1 two", "finite numbers"),
        (SHIFT, b"1 nan", "finite numbers"),
        (SHIFT, b"\xff\xfe\x00", "finite numbers"),
        (SHIFT, b"1", "dim cannot be 2"),
        (MATRIX, b"1 0\n1", "equal length"),
        (MATRIX, b"1 0", "needs 2 rows of 2"),
        (MATRIX, b"1 1\n1 1", "singular"),
    ],
)
def test_a_malformed_file_is_named(folder, file, content, cause):
    (folder / "cec2005" / file).write_bytes(content)
    with pytest.raises(SettingError, match=f"{file}.*{cause}"):
        hsgui.problem("cec2005-f7", data_dir=folder)


def test_an_unavailable_dimension_is_refused_with_those_that_there_are(folder):
    with pytest.raises(SettingError, match=r"griewank_M_D3\.txt, so dim cannot be 3; there are matrices for dim 2$"):
        hsgui.problem("cec2005-f7", 3, data_dir=folder)


def test_a_file_given_as_the_folder_is_refused(folder):
    with pytest.raises(SettingError, match=SHIFT):
        hsgui.problem("cec2005-f7", data_dir=folder / "cec2005" / MATRIX)
