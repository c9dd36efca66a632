"""A step's words as paragraphs, for a slide, the window and a handout."""

from hsgui.gui.appearance.look import Look
from hsgui.gui.widgets.prose import Paragraph
from hsgui.scene.lesson import Step
from hsgui.scene.prose import pieces


def question_and_answer(step: Step, look: Look, size: float, revealed: bool, gap: float) -> list[Paragraph]:
    lead, ink = "Predict:" if step.kind == "run" else "", look.theme.ink
    asked = [Paragraph(pieces(step.question), size, ink, lead, bold=not revealed, gap=gap)] * bool(step.question)
    return asked + [Paragraph(pieces(step.answer), size, ink, "Answer:", bold=True, gap=gap)] * bool(
        revealed and step.answer
    )


def setting_out(step: Step, look: Look, size: float, gap: float, centred: bool = False) -> list[Paragraph]:
    text = [Paragraph(pieces(step.text), size, look.theme.ink, centred=centred, gap=gap)]
    return text * bool(step.text) + [
        Paragraph(pieces(each), size, look.theme.ink, bullet=True, gap=gap) for each in step.points
    ]


def formula(step: Step, look: Look, size: float, revealed: bool, gap: float) -> list[Paragraph]:
    shown = bool(step.math) and "math" not in step.hidden(revealed)
    return [Paragraph([(step.math, True)], size, look.theme.ink, centred=True, gap=gap)] * shown


def above_a_run(step: Step, look: Look, revealed: bool) -> list[Paragraph]:
    """On a slide the answer takes the room of the text, and the question stays."""
    size, answered = 17 if look.slide else 15, revealed and bool(step.answer)
    return setting_out(step, look, size, 2) * (not (answered and look.slide)) + question_and_answer(
        step, look, size, answered, 2
    )


def whole_slide(step: Step, look: Look, revealed: bool) -> list[Paragraph]:
    """Set out a step that has no scene."""
    opening = step.kind == "title"
    title = Paragraph(pieces(step.title), 44 if opening else 32, look.theme.accent, bold=True, centred=opening)
    body = setting_out(step, look, 24, 22, opening) + formula(step, look, 24, revealed, 22)
    return [title, *body, *question_and_answer(step, look, 24, revealed, 22)]
