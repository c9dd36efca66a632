"""A stored formula that another language reads differently is flagged until a reading is chosen."""


def test_choosing_a_reading_for_the_formula_leaves_the_constraint_flagged(app):
    app.open('problem = {formula = "sum(x[1:2]^2)", constraints = ["Log[2, 9 + x^2] >= 0.1"]}')
    formula = app.find("Your formula").parent()
    constraints = app.find("Subject to").parent()
    assert formula.entry.text() == "sum(x[1:2]^2)"
    assert "x(2:n)" in formula.error.text()

    app.type("Your formula", "sum(x(1:2)^2)")
    app.settle()
    assert not formula.error.isVisible()
    assert constraints.entry.text() == "Log[2, 9 + x^2] >= 0.1"
    assert constraints.error.isVisible()
    assert "log_{a}(b)" in constraints.error.text()

    app.type("Subject to", "log_2(9 + x^2) >= 0.1")
    app.settle()
    problem = app.session.scene.problem
    assert (problem.formula, problem.doubt) == ("sum(x(1:2)^2)", None)
    assert not constraints.error.isVisible()
