"""A small lesson for tests, with one step of each sort, and the ways to present it."""

from pathlib import Path

from hsgui.lessons.lesson import lesson_from
from hsgui.scene.toml_file import parse

TITLE, RUN, RACE, TWINS, LAB, STUDY, RECAP, EXERCISE = range(8)
TEXT = """
title = "A test lesson"

[[step]]
kind = "title"
text = "Some opening words."

[[step]]
title = "One run"
text = "It starts from five random points."
question = "Where does it end?"
answer = "Near the middle."
notes = "Take a vote first."
[step.scene]
evaluations = 3000
speed = 20
algorithm = { name = "hs", hms = 5, hmcr = 0.9, par = 0.3 }
display = { panels = ["map", "convergence"], controls = ["hmcr", "hms"] }

[[step]]
title = "A race"
question = "Which is which?"
answer = "The second is an evolution strategy."
hide = ["names"]
[step.scene]
evaluations = 300
algorithm = ["hs", "es"]
display = { panels = ["map", "convergence", "tally"], controls = ["sigma"], focus = 2 }

[[step]]
title = "Two of a kind"
text = "Both memories start in the same place, and differ only in their bandwidth. One of them takes small steps."
question = "Which one reaches the bottom first, and which one is more precise at the end?"
answer = "The large bandwidth travels fast, but only the small one is precise. Neither is best for the whole run."
[step.scene]
evaluations = 300
algorithm = [{ name = "hs", bw = 0.01 }, { name = "hs", bw = 0.2 }]
display = { panels = ["map", "convergence", "tally"], controls = ["bw"] }

[[step]]
title = "The lab"
math = "q > 1"
question = "Does it grow?"
answer = "Yes."
hide = ["verdicts", "math"]
scene = { view = "variance", variance = { runs = 50, generations = 40 } }

[[step]]
title = "A study"
question = "Which is better?"
answer = "Harmony Search."
hide = ["verdicts"]
scene = { view = "compare", problem = "sphere", runs = 10, evaluations = 1000, algorithm = ["ehs", "random"] }

[[step]]
kind = "recap"
points = ["One point.", "Another."]

[[step]]
kind = "exercise"
text = "Lower HMCR a little at a time."
question = "When do most seeds reach the optimum?"
answer = "At about 0.8."
scene = { evaluations = 1000, threshold = 0.5, speed = 50, algorithm = { name = "hs", hms = 5, hmcr = 1, bw = 0.2 } }
"""


def lesson(text=TEXT):
    return lesson_from(parse(text), Path(), "Mine")


def open_step(app, index, text=TEXT):
    guide = app.window.lessons.guide
    guide.begin(lesson(text), index)
    app.settle()
    return guide


def present_step(app, index, text=TEXT, size=(1280, 720)):
    guide = open_step(app, index, text)
    presenter = app.present(*size)
    app.settle()
    return guide, presenter


def click(app, key="PageDown"):
    app.press(key)
    if not app.session.playing:
        app.settle()
