"""A step's words as paragraphs, for a slide, the window and a handout."""

from hsgui.gui.appearance.look import Look
from hsgui.gui.widgets.prose import Paragraph
from hsgui.lessons.lesson import Step
from hsgui.lessons.prose import pieces

RESTORE_KEY = "O"
_STALE_SIZE = 0.9  # an answer to other settings is smaller, which makes room for saying so


def question_and_answer(
    step: Step, look: Look, size: float, revealed: bool, gap: float, settings_changed: bool = False
) -> list[Paragraph]:
    """Set out the question, and the answer if it is revealed. After a change, say which settings it is for."""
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


def setting_out(step: Step, look: Look, size: float, gap: float, centred: bool = False) -> list[Paragraph]:
    """Set out the text and the points."""
    points = [Paragraph(pieces(each), size, look.theme.ink, bullet=True, gap=gap) for each in step.points]
    if not step.text:
        return points
    return [Paragraph(pieces(step.text), size, look.theme.ink, centred=centred, gap=gap), *points]


def shown_math(step: Step, revealed: bool) -> str:
    """Return the step's formula, unless it must wait for the answer."""
    return "" if "math" in step.hidden(revealed) else step.math


def formula(step: Step, look: Look, size: float, revealed: bool, gap: float) -> list[Paragraph]:
    """Set out the formula on a line of its own."""
    latex = shown_math(step, revealed)
    return [Paragraph([(latex, True)], size, look.theme.ink, centred=True, gap=gap)] if latex else []


def above_a_run(step: Step, look: Look, revealed: bool, settings_changed: bool = False) -> list[Paragraph]:
    """Set out the words that stand above a scene. On a slide the answer takes the room of the text."""
    size = 17 if look.slide else 15
    answered = revealed and bool(step.answer)
    text = [] if answered and look.slide else setting_out(step, look, size, 2)
    return text + question_and_answer(step, look, size, answered, 2, settings_changed)


def whole_slide(step: Step, look: Look, revealed: bool) -> list[Paragraph]:
    """Set out a step that has no scene."""
    opening = step.kind == "title"
    title = Paragraph(pieces(step.title), 44 if opening else 32, look.theme.accent, bold=True, centred=opening)
    body = setting_out(step, look, 24, 22, opening) + formula(step, look, 24, revealed, 22)
    return [title, *body, *question_and_answer(step, look, 24, revealed, 22)]
