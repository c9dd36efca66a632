"""What a study takes over from a race, what racers inherit, and the labels of pins."""

from dataclasses import replace

import pytest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.algorithms.user.variant_file import variant_in
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.paper_settings import has_paper, inheritance_in_words, with_paper_settings
from hsgui.scene.presets import opening_scene
from hsgui.scene.race_study import remark_when_nothing_departs, remarks_on_race, remarks_on_settings, study_of
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import save_scene
from hsgui.studies.results_caption import tuned_remark
from hsgui.studies.study import Study
from hsgui.studies.study_key import key_of
from hsgui.support.checks import SettingError
from tests.helpers import scene

HS = 'evaluations = 600\nalgorithm = {name = "hs", hms = 10, bw = "4%"}'
VARIANT = """
from hsgui.variant import parameter

class Parameters:
    hms = parameter({size}, 1, 100, "Members.")

def generation(s, p):
    pass
"""


def race():
    return scene(HS).with_another_algorithm().with_algorithm("de")


def edited(first, *changes):
    """Make the edits one after another, as the window does."""
    for change in changes:
        first = change(first).with_ghost_from(first).checked()
    return first


def said(study):
    return " ".join([*remarks_on_settings(study), *remarks_on_race(study)])


def variant(tmp_path, size):
    (tmp_path / "mine.py").write_text(VARIANT.format(size=size))
    return variant_in(tmp_path / "mine.py")


def test_a_study_has_the_problem_budget_and_tolerances_of_the_race():
    source = replace(race(), seed=3, threshold=0.25, floor=1e-3, start=((1.0, 2.0),), position=300)
    study = study_of(source)
    for name in ("problem", "configs", "evaluations", "seed", "threshold", "floor", "start"):
        assert getattr(study, name) == getattr(source, name)
    assert said(study) == "DE took the size 10 from HS; its paper has 50. None has its paper’s settings."


def test_only_the_algorithms_without_their_papers_settings_are_named():
    assert said(study_of(race().with_setting("hms", 50))) == "HS does not have its paper’s settings."
    assert said(with_paper_settings(study_of(race()))) == ""


def test_a_change_by_hand_is_kept_through_later_edits_and_a_dragged_member_is_left_out():
    source = replace(race(), position=200).with_setting("f", 0.9, branch=True).with_member_at(0, 0, [1, 1])
    study = replace(study_of(source), position=500).with_setting("cr", 0.2).with_another_algorithm()
    assert [(each.at, each.settings) for each in study.configs[1].changes] == [(200, (("f", 0.9),))]
    assert not study.configs[0].moves
    assert "Every run of DE changes to F 0.9 at evaluation 200." in said(study)
    assert "Left out: 1 move" in said(study)
    assert {each.name: value for each, value in study.with_display(focus=2).settings().items()}["f"] == 0.5


def test_an_extension_joins_the_budget_and_a_tuned_algorithm_stays_labelled():
    source = race()
    source = source.with_focused(source.marked_as_tuned(source.focused_config)).extended()
    study = study_of(source)
    assert (study.evaluations, study.extension) == (1200, 0)
    assert study.labels() == ["HS", "DE (tuned)"]
    assert "The tuning was for 600 evaluations." in said(study)
    assert "a budget of 600 evaluations" in tuned_remark(study)
    assert with_paper_settings(study).labels() == ["HS", "DE (tuned)", "DE"]


def test_pins_follow_the_racers_without_repeating_them():
    source = edited(
        scene(HS),
        lambda each: each.with_pin(),
        lambda each: each.with_setting("bw", "7%"),
        lambda each: each.with_setting("bw", "9%"),
        lambda each: each.with_pin(),
    )
    study = study_of(source)
    assert study.labels() == ["HS, bw 9%", "HS, bw 4%"]
    assert "1 pinned setting" in said(study)
    assert "Left out: the previous curve" in said(study)
    assert with_paper_settings(study).configs == (*study.configs, AlgorithmConfig.read("hs"))


def test_a_single_algorithm_and_niching_are_studied_with_a_word_on_what_is_missing():
    assert "no test" in said(study_of(scene(HS)))
    study = study_of(opening_scene("niching"))
    assert "does not count peaks" in said(study)
    assert dict(with_paper_settings(study).configs[1].settings).items() >= (
        ALGORITHMS["niching"].presets["Gao, himmelblau"].items()
    )


def test_a_variant_is_studied_but_a_pin_of_its_earlier_code_is_not(tmp_path):
    source = scene(HS).with_variant(variant(tmp_path, 8)).with_pin().with_variant(variant(tmp_path, 9))
    study = study_of(source)
    assert study.configs == source.configs
    assert "earlier code" in said(study)


def test_only_algorithms_from_papers_are_said_to_have_one():
    without = {name for name, algorithm in ALGORITHMS.items() if not has_paper(algorithm)}
    assert without == {"differential", "crowding", "archive", "random"}


def test_an_inherited_size_survives_saving_and_changes_no_key(tmp_path):
    study = study_of(race())
    save_scene(tmp_path / "a.toml", study)
    opened = load_scene(tmp_path / "a.toml")
    assert remarks_on_settings(opened) == remarks_on_settings(study)
    plain = replace(study, configs=(study.configs[0], AlgorithmConfig.read("de", {"hms": 10})))
    assert key_of(Study(opened).results[1].setting) == key_of(Study(plain).results[1].setting)


def test_a_size_is_inherited_until_the_user_sets_it():
    source = race().with_another_algorithm().with_algorithm("pso").with_setting("inertia", 0.4)
    expected = "DE and PSO took the size 10 from HS; their papers have 50."
    assert inheritance_in_words(source, source.configs) == expected
    changed = source.with_setting("hms", 12)
    assert inheritance_in_words(changed, [changed.focused_config]) == ""


@pytest.mark.parametrize("name", ALGORITHMS)
def test_no_choice_of_algorithm_changes_the_budget(name):
    assert scene(HS).with_algorithm(name).evaluations == 600
    assert race().with_algorithm(name).evaluations == 600


def test_no_size_changes_the_budget():
    assert scene(HS).with_setting("hms", 400).checked().evaluations == 600
    assert replace(scene(HS), evaluations=15).with_another_algorithm().checked().evaluations == 15
    with pytest.raises(SettingError, match="cannot fill"):
        scene(HS).with_setting("hms", 700).checked()


def test_in_niching_a_variant_takes_the_shared_size_and_a_set_vicinity_stays(tmp_path):
    niching = opening_scene("niching")
    assert [each.hms for each in niching.with_variant(variant(tmp_path, 8)).configs] == [80, 80]
    moved = niching.with_setting("vicinity", 0.37).with_problem(ProblemSpec.read("needle"))
    assert dict(moved.focused_config.settings)["vicinity"] == 0.37
    assert dict(niching.with_problem(ProblemSpec.read("sine-peaks")).focused_config.settings)["vicinity"] == 0.075


def test_a_pins_label_never_drops_a_setting(tmp_path):
    source = edited(
        scene(HS),
        lambda each: each.with_pin(),
        lambda each: each.with_setting("bw", "9%"),
        lambda each: each.with_setting("bw", "4%"),
        lambda each: each.with_algorithm("pso"),
        lambda each: each.with_another_algorithm(),
        lambda each: each.with_algorithm("de"),
    )
    save_scene(tmp_path / "a.toml", source)
    for each in (source, source.with_display(focus=1), load_scene(tmp_path / "a.toml")):
        assert each.references()[source.pinned[0]].startswith("pinned: HS, bw 4%")


def test_pins_that_differ_only_in_a_late_setting_have_different_labels():
    pins = tuple(AlgorithmConfig.read("hstl", {"pm": pm}) for pm in (0.1, 0.2))
    labels = replace(scene(HS), configs=(AlgorithmConfig.to_watch("hstl"),), pinned=pins).references().values()
    assert len(set(labels)) == 2


def test_a_study_claims_the_races_settings_only_while_it_has_them():
    study = study_of(scene('algorithm = [{name = "hs", hms = 7}, "ihs"]'))
    assert "your race" in remark_when_nothing_departs(study)
    assert "now has its paper’s settings" in remark_when_nothing_departs(with_paper_settings(study))
