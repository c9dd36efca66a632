"""The form and the words of the shipped lessons, and of the hour."""

import re

import pytest
import ziamath

from hsgui.lessons.course import HOUR, find_lesson, offered, shipped
from tests.helpers import RETIRED_WORDS
from tests.lessons.helpers import EVERY_STEP, RUNS, Showing

LEGIBLE = {"title": 45, "text": 220, "math": 120, "question": 130, "answer": 220}  # characters, at 1024x768
LONGEST_SENTENCE = 25  # words
# Each term, with the words that explain it.
TERMS = {
    r"\bHS\b(?![-/])": "Harmony Search",
    r"\bHMS\b": "harmony memory size",
    r"\bHMCR\b": "harmony memory considering rate",
    r"\bPAR\b": "pitch adjusting rate",
    r"\bbw\b": "bandwidth, bw",
    r"\bseeds?\b": "A seed is a number",
    r"\bIHS\b": "Improved Harmony Search",
    r"\bEHS\b": "Explorative Harmony Search",
    r"\bGHS\b": "global-best HS, GHS",
    r"\bIGHS1\b": "improved global-best HS",
    r"\bSGHS\b": "self-adaptive global-best HS",
    r"\bNGHS\b": "novel global HS",
    r"DE\b": "differential evolution",
    r"BA\b": "bat algorithm",
    r"\bHSTL\b": "teaching and learning",
    r"\bTLP\b": "TLP is the chance",
    r"\bES\b": "evolution strategy",
}


def projected_words(step):
    return " ".join([step.title, step.text, *step.points, step.question, step.answer])


def test_twelve_lessons_ship_in_order_each_with_a_title_a_recap_and_an_exercise():
    assert [each.number for each in shipped().values()] == list(range(1, 13))
    for name in shipped():
        first, *runs, recap, last = (step.kind for step in find_lesson(name).steps)
        assert (first, set(runs), recap, last) == ("title", {"run"}, "recap", "exercise")


@pytest.mark.parametrize("name", ["improvisation", "global-best", "variance", "ehs", "hybrids"])
def test_a_lesson_on_a_mechanism_opens_with_it_in_stages(name):
    assert find_lesson(name).steps[1].staged


def test_the_hour_has_all_three_animations_in_stages_and_no_exercise():
    steps = find_lesson(HOUR).steps
    assert {step.scene.view for step in steps if step.staged} == {"landscape", "niching", "variance"}
    assert any("Lemma 1.1" in step.title for step in steps)
    assert (steps[0].kind, steps[-1].kind) == ("title", "recap")
    assert "exercise" not in {step.kind for step in steps}


@pytest.mark.parametrize("name", offered())
def test_a_term_is_explained_no_later_than_the_slide_that_first_uses_it(name):
    read = ""
    for step in find_lesson(name).steps:
        read += " " + projected_words(step)
        unexplained = [term for term, meaning in TERMS.items() if re.search(term, read) and meaning not in read]
        assert unexplained == [], step.title


@pytest.mark.parametrize("name", offered())
def test_the_words_are_plain_and_the_sentences_short(name):
    for step in find_lesson(name).steps:
        assert RETIRED_WORDS.findall(projected_words(step) + " " + step.notes) == []
        for part in (step.text, *step.points, step.question, step.answer):
            sentences = re.split(r"[.?:] ", re.sub(r"\$[^$]+\$", "x", part))
            assert max(len(sentence.split()) for sentence in sentences) <= LONGEST_SENTENCE, part


def test_an_answer_that_says_usually_comes_with_the_tally():
    usual = [step for step in RUNS.values() if "usually" in step.answer.lower()]
    assert len(usual) > 15
    assert [step.title for step in usual if "tally" not in step.scene.display.panels] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_a_step_has_every_part_and_can_be_read_in_a_hall(name):
    step = RUNS[name]
    for part, longest in LEGIBLE.items():
        assert 0 < len(getattr(step, part).replace("$", "")) <= longest, part
    assert step.notes
    assert step.question.endswith("?")
    formula = ziamath.Latex(step.math, size=17)
    assert "\\" not in "".join(formula.mathml.itertext())  # an unknown command is set as its own letters
    across, up = formula.getsize()
    assert 0 < across < 600
    assert 0 < up < 60


@pytest.mark.parametrize("name", [name for name, step in EVERY_STEP.items() if step.scene])
def test_a_steps_sliders_belong_to_what_it_shows(name):
    played = EVERY_STEP[name].scene
    settings = vars(played.variance) if played.view == "variance" else dict(played.configs[played.focus].settings)
    assert len(played.display.controls) <= 3
    assert set(played.display.controls) <= set(settings)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, step in RUNS.items() if step.scene.view != "compare"])
def test_a_step_plays_for_15_to_40_seconds_unless_it_is_one_staged_generation(name):
    step = RUNS[name]
    showing = Showing(step.scene)
    first, last = (generation_of(frame) for frame in (showing.at(step.scene.position), showing.end))
    assert last - first == step.staged or 15 <= (last - first) / step.scene.pace <= 40


def generation_of(frame):
    return max((snapshot.generation for snapshot in frame.snapshots), default=frame.position)
