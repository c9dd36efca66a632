"""The meaning of a whole formula, found by going through its statements in order.

Each statement is parsed just before it is evaluated, because the parser needs to know which names hold vectors.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from hsgui.formula.arithmetic.nodes import Node, Running, Variable
from hsgui.formula.meaning.arrays import Arrays
from hsgui.formula.meaning.assignments import assigned_values, defined_vector, vector_so_far
from hsgui.formula.meaning.expressions import evaluate
from hsgui.formula.meaning.findings import Findings, findings_of
from hsgui.formula.meaning.for_loops import values_after_loop
from hsgui.formula.meaning.kinds import names_for_parser
from hsgui.formula.meaning.loops import open_iteration
from hsgui.formula.meaning.names import defined_value, one_number
from hsgui.formula.meaning.ranges import Loop, Ranges
from hsgui.formula.meaning.scope import Scope, Usage, blaming
from hsgui.formula.meaning.values import Value, element
from hsgui.formula.syntax.context import MAX_DEPTH, TOO_DEEP, Context
from hsgui.formula.syntax.outline import Outline, loop_body, statement_places, targets
from hsgui.formula.syntax.statements import (
    Assignment,
    ElementAssignment,
    ForLoop,
    Result,
    Return,
    Statement,
    VectorDefinition,
    parse_statement,
)
from hsgui.formula.syntax.tree import Extent, LocalCall
from hsgui.formula.tokens.heading import Heading
from hsgui.formula.tokens.naming import Naming
from hsgui.formula.tokens.token import Tokens

_MAX_TOKENS = 30_000  # in all the statements that are read, since a function is read again at each call


class FormulaMeaning(NamedTuple):
    """A formula as arithmetic, with what its constraints and the later checks need to know."""

    formula: Node
    naming: Naming
    findings: Findings


class _Outcome(NamedTuple):
    """The result of a function, and where the text gives it."""

    value: Value
    extent: Extent


@dataclass
class _Program:
    """The functions of a formula, and how many tokens of them have been read."""

    heading: Heading
    outline: Outline
    tokens_read: int = 0


@dataclass
class _Frame:
    """One pass through the statements of one function, or through those of a formula that has none."""

    scope: Scope
    output: str  # the o of "function o = ..."
    last_read: int = 0  # the place of the last token that was read
    last_assigned: str | None = None
    last_assignment: Extent | None = None
    result: _Outcome | None = None


@dataclass
class _OpenLoop:
    """The for loop whose body is being read."""

    loop: Loop
    filled: set[str] = field(default_factory=set)  # the vectors that it sets one element at a time


def formula_meaning(tokens: Tokens, heading: Heading, outline: Outline) -> FormulaMeaning:
    """Return the arithmetic of a formula whose tokens have been split into statements and outlined."""
    program = _Program(heading, outline)
    scope = Scope(tokens, heading.naming, Arrays(Ranges()), Usage(), call_local=partial(_call_local, program))
    frame = _Frame(scope, heading.output)
    _run(program, frame, outline.main, Context(lists_fit=len(outline.main) > 1))
    value, extent = _outcome(frame, is_function=heading.kind == "block")
    if scope.usage.unread and not (heading.kind or outline.marks_result):
        name, place = scope.usage.unread.popitem()
        cause = f"{name!r} is never used, and the last statement is the result: paste one formula alone"
        raise tokens.error(cause, place)
    with blaming(scope, *extent):
        formula = scope.arrays.with_counters_renamed(one_number(value, scope))
    return FormulaMeaning(formula, heading.naming, findings_of(frame.scope))


def _call_local(program: _Program, call: LocalCall, arguments: list[Value], scope: Scope) -> Value:
    """Return the value of a call of a function that is pasted with the formula."""
    tokens = scope.tokens
    callee = call.extent.first
    function = program.heading.functions[call.name]
    if len(arguments) != len(function.arguments):
        cause = f"{tokens.shown(callee)} has {len(function.arguments)} arguments, not {len(arguments)}"
        raise tokens.error(cause, *call.extent)
    if call.depth >= MAX_DEPTH:
        raise tokens.error(TOO_DEEP, callee)
    names = {**scope.constants, **dict(zip(function.arguments, arguments, strict=True))}
    frame = _Frame(scope._replace(names=names), function.output, last_read=call.extent.last)
    context = Context(
        depth=call.depth + 1,
        lists_fit=call.lists_fit,
        in_subscript=scope.end is not None,
        open_loops=call.open_loops,
    )
    _run(program, frame, program.outline.functions[call.name], context)
    return _outcome(frame, is_function=True).value


def _outcome(frame: _Frame, is_function: bool) -> _Outcome:
    """Return the result that the statements gave. Failing that, it is the output or the last name that was set."""
    if frame.result:
        return frame.result
    scope = frame.scope
    if frame.last_assigned is None or frame.last_assignment is None or (is_function and not frame.output):
        raise scope.tokens.error("this function gives no result", frame.last_read)
    name = frame.output or frame.last_assigned
    if name not in scope.names:
        raise scope.tokens.error(f"this function never sets its result, {name!r}", frame.last_read)
    return _Outcome(defined_value(name, frame.last_assignment.first, scope), frame.last_assignment)


def _run(
    program: _Program, frame: _Frame, starts: Sequence[int], context: Context, in_loop: _OpenLoop | None = None
) -> None:
    """Parse and evaluate the statements that begin at these places."""
    tokens = frame.scope.tokens
    waiting = starts
    while waiting:
        start = waiting[0]
        waiting = waiting[1:]
        program.tokens_read += len(statement_places(tokens, start))
        if program.tokens_read > _MAX_TOKENS:
            raise tokens.error("with every call written out, this is too long", start)
        if tokens[start].kind == "end" and frame.output and not waiting:  # that of a MATLAB function
            frame.last_read = start - 1
            return
        if frame.result:
            raise tokens.error("the result is given already: paste one formula alone", start)
        if tokens[start].kind in ("block", "heading"):
            frame.scope = _at_heading(frame.scope)
        statement = _parsed(program, frame, start, context, in_loop is not None)
        match statement:
            case Return():
                return
            case Result():
                frame.result = _Outcome(evaluate(statement.value, frame.scope), statement.extent)
            case ForLoop():
                waiting = _run_loop(program, frame, statement, waiting)
            case Assignment() | VectorDefinition() | ElementAssignment():
                with blaming(frame.scope, *statement.extent):
                    values = _new_values(statement, frame.scope, in_loop)
                _assign(frame, values, statement.extent)


def _at_heading(scope: Scope) -> Scope:
    """Return the scope after the main heading. The names set before it are constants, unless variables hide them."""
    constants = {name: value for name, value in scope.names.items() if name.lower() not in scope.naming.letters}
    return scope._replace(names=constants, constants=constants)


def _parsed(program: _Program, frame: _Frame, start: int, context: Context, in_loop: bool) -> Statement:
    """Parse one statement, and record what the parser found besides."""
    scope = frame.scope
    names = names_for_parser(scope)._replace(functions=program.heading.functions, bodies=program.outline.functions)
    parsed = parse_statement(scope.tokens, start, names, context, in_loop=in_loop, has_output=bool(frame.output))
    scope.usage.doubts += parsed.doubts
    scope.usage.decimal_commas |= parsed.decimal_commas
    frame.last_read = parsed.last
    return parsed.tree


def _new_values(
    statement: Assignment | VectorDefinition | ElementAssignment, scope: Scope, in_loop: _OpenLoop | None
) -> Mapping[str, Value]:
    if isinstance(statement, VectorDefinition):
        return {statement.name: defined_vector(statement, scope)}
    if isinstance(statement, ElementAssignment):
        assert in_loop is not None
        in_loop.filled.add(statement.name)
        return {statement.name: vector_so_far(statement, in_loop.loop, scope)}
    if in_loop:
        in_loop.filled -= {*statement.names}
    return assigned_values(statement, scope)


def _assign(frame: _Frame, values: Mapping[str, Value], extent: Extent) -> None:
    frame.scope = frame.scope.with_names(values)
    frame.last_assignment = extent
    for name, value in values.items():
        frame.last_assigned = name
        if element(value).varies and not isinstance(element(value), Variable):  # neither a constant nor an alias
            frame.scope.usage.unread[name] = extent.first


def _run_loop(program: _Program, frame: _Frame, statement: ForLoop, following: Sequence[int]) -> Sequence[int]:
    """Evaluate a for loop, whose body is among the statements that follow it, and return those after the body."""
    tokens = frame.scope.tokens
    first = statement.iteration.extent.first
    before = frame.scope.names
    loop, step_values = open_iteration(statement.iteration, frame.scope, evaluate)
    body, after = loop_body(tokens, first, following)
    symbols = {name: f"{name} in {loop.counter}" for start in body for name in targets(tokens, start)}
    running = {name: Running(symbol) for name, symbol in symbols.items()}
    frame.scope = frame.scope.with_names({**running, **step_values})
    open_loop = _OpenLoop(loop)
    _run(program, frame, body, statement.body_context, open_loop)
    with blaming(frame.scope, first, frame.last_read):
        final_values = values_after_loop(symbols, before, open_loop.filled, frame.scope)
    frame.scope = frame.scope.with_names({**final_values, **dict.fromkeys(step_values)})
    return after
