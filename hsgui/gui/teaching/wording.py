"""A step's words as paragraphs, for a slide, the window and a handout."""

from hsgui.gui.appearance.look import Look
from hsgui.gui.widgets.prose import Paragraph
from hsgui.lessons.lesson import Step
from hsgui.lessons.prose import pieces

RESTORE_KEY = "O"  # it restores a step's original settings
_STALE_SIZE = 0.9  # an answer to other settings is smaller, which makes room for saying so
_GAP_ABOVE_A_RUN = 2  # between paragraphs
_WHOLE_SLIDE_SIZE = 24
_WHOLE_SLIDE_GAP = 22


def question_and_answer(
    step: Step, look: Look, size: float, revealed: bool, gap: float, settings_changed: bool = False
) -> list[Paragraph]:
    """Return the question, and the answer if it is revealed. After a change, it says which settings it is for."""
    theme = look.theme
    paragraphs = []
    if step.question:
        lead = "Predict:" if step.kind == "run" else ""
        paragraphs.append(Paragraph(pieces(step.question), size, theme.ink, lead, bold=not revealed, gap=gap))
    if not (revealed and step.answer):
        return paragraphs
    if settings_changed and step.kind != "exercise":  # an exercise asks for the change, and its answer covers it
        lead = f"Answer for the original settings (press {RESTORE_KEY} to restore them):"
        return [*paragraphs, Paragraph(pieces(step.answer), size * _STALE_SIZE, theme.muted, lead, gap=gap)]
    return [*paragraphs, Paragraph(pieces(step.answer), size, theme.ink, "Answer:", bold=True, gap=gap)]


def text_and_points(step: Step, look: Look, size: float, gap: float, centred: bool = False) -> list[Paragraph]:
    """Return a paragraph for the step's text, and one with a bullet for each of its points."""
    points = [Paragraph(pieces(each), size, look.theme.ink, bullet=True, gap=gap) for each in step.points]
    if not step.text:
        return points
    return [Paragraph(pieces(step.text), size, look.theme.ink, centred=centred, gap=gap), *points]


def shown_math(step: Step, revealed: bool) -> str:
    """Return the step's formula, unless it must wait for the answer."""
    return "" if "math" in step.hidden(revealed) else step.math


def formula(step: Step, look: Look, size: float, revealed: bool, gap: float) -> list[Paragraph]:
    """Return the step's formula as a paragraph of its own, or nothing if none is to be shown."""
    latex = shown_math(step, revealed)
    return [Paragraph([(latex, True)], size, look.theme.ink, centred=True, gap=gap)] if latex else []


def above_a_run(step: Step, look: Look, revealed: bool, settings_changed: bool = False) -> list[Paragraph]:
    """Return the paragraphs that stand above a scene. On a slide the answer takes the room of the text."""
    size = 17 if look.slide else 15
    answered = revealed and bool(step.answer)
    text = [] if answered and look.slide else text_and_points(step, look, size, _GAP_ABOVE_A_RUN)
    return text + question_and_answer(step, look, size, answered, _GAP_ABOVE_A_RUN, settings_changed)


def whole_slide(step: Step, look: Look, revealed: bool) -> list[Paragraph]:
    """Return all the paragraphs of a step that has no scene."""
    is_title_slide = step.kind == "title"
    title_size = 44 if is_title_slide else 32
    return [
        Paragraph(pieces(step.title), title_size, look.theme.accent, bold=True, centred=is_title_slide),
        *text_and_points(step, look, _WHOLE_SLIDE_SIZE, _WHOLE_SLIDE_GAP, centred=is_title_slide),
        *formula(step, look, _WHOLE_SLIDE_SIZE, revealed, _WHOLE_SLIDE_GAP),
        *question_and_answer(step, look, _WHOLE_SLIDE_SIZE, revealed, _WHOLE_SLIDE_GAP),
    ]
