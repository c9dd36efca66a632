"""The arguments of a call."""

import math

from hsgui.formula.syntax.commas import ambiguous_comma_error, argument_commas, comma_doubt, could_be_decimal
from hsgui.formula.syntax.context import Context, Within
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.loops import Clause, generator
from hsgui.formula.syntax.tree import Argument, Numeral
from hsgui.formula.tokens.token import BARS, VALUE_STARTS, Tokens
from hsgui.formula.tokens.words import PAIRED, REDUCTIONS, VARIADIC, VECTOR_FUNCTIONS, arity

_SECOND_ARGUMENT = {
    **dict.fromkeys(("sum", "prod", "mean", "cumsum", "cumprod"), Within.TAKES_AXIS),
    **dict.fromkeys(("norm", "round"), Within.TAKES_OPTION),
}


def arguments(
    cursor: Cursor, context: Context, rules: Rules, callee: int, name: str, clause: Clause | None = None
) -> tuple[Argument, ...]:
    """Read the arguments of the function whose token is at `callee`. A `clause` at their end was read already."""
    tokens = cursor.tokens
    opener = cursor.open()
    if opener is None:
        if cursor.peek().kind not in (*VALUE_STARTS, *BARS, "-") or cursor.notation.program:
            raise tokens.error(f"{tokens.shown(callee)} needs an argument in brackets", callee)
        return (Argument(rules.bare_argument(cursor, cursor.nested(context, callee))),)
    within = Within.BRACKET if clause else _enclosure(tokens, name, opener)
    takes_vector = name in VECTOR_FUNCTIONS or (name in REDUCTIONS and within is not Within.SEPARATED)
    inner = cursor.nested(context, opener, within)._replace(
        in_numpy_call=tokens.source.has_module_prefix(tokens[callee].start),
        lists_fit=context.lists_fit or takes_vector,
    )
    loops = [] if clause else tokens.inside(opener, "for")
    found = [Argument(generator(cursor, inner, rules, loops[0]) if loops else rules.expression(cursor, inner))]
    commas = []
    while not (clause and cursor.place == clause.start) and cursor.accept(","):
        commas.append(cursor.place - 1)
        if name == "norm" and cursor.accept("inf"):
            found.append(Argument(Numeral(cursor.since(cursor.place - 1), math.inf)))
        else:
            is_axis = _accept_axis_mark(cursor)
            found.append(Argument(rules.expression(cursor, inner), is_axis))
    if clause and cursor.place == clause.start:
        cursor.place = clause.end
    cursor.close(opener, context)
    if within is Within.SEPARATED and name in (*PAIRED, *VARIADIC, "log") and not any(each.is_axis for each in found):
        _check_commas(cursor, inner, name, commas, found)
    return tuple(found)


def _enclosure(tokens: Tokens, name: str, opener: int) -> Within:
    """Return how the bracket of a call takes commas."""
    separators = [tokens[comma].text for comma in argument_commas(tokens, opener)]
    if ";" in separators:  # max(0,5; x)
        return Within.BRACKET
    if name in _SECOND_ARGUMENT:
        return _SECOND_ARGUMENT[name]
    has_several = arity(name).most > 1 and (separators or name not in VARIADIC)
    return Within.SEPARATED if has_several else Within.BRACKET


def _accept_axis_mark(cursor: Cursor) -> bool:
    """Take numpy's `axis=`, or the `[],` of MATLAB's max(x, [], 2), if one is next."""
    empty_list = ["[", "]", ","]
    if [cursor.peek(ahead).kind for ahead in range(len(empty_list))] == empty_list:
        cursor.place += len(empty_list)
        return True
    return bool(cursor.accept("axis"))


def _check_commas(cursor: Cursor, context: Context, name: str, commas: list[int], found: list[Argument]) -> None:
    """Refuse or doubt separators that could be decimal.

    max(0,5) can only have two arguments, but max(x, 0,5), max(x-0,5) and log(2,5) can be read either way.
    """
    tokens = cursor.tokens
    tight = [comma for comma in commas if could_be_decimal(tokens, comma)]
    if not tight:
        return
    comma = tight[0]
    if (len(commas) > 1 or name == "log") and not cursor.notation.code:
        raise ambiguous_comma_error(tokens, comma)
    if name not in ("min", "max") or len(commas) > 1:
        return
    # With a decimal comma there is one argument, which must be a vector for min or max to run over it.
    if not any(cursor.kind_of(argument.value, context).is_vector for argument in found):
        return
    doubt = comma_doubt(tokens, [comma], ", ")
    # Nobody means x - 0 or x * 0 as the first of two.
    if tokens[comma - 1].text == "0" and tokens[comma - 2].kind in ("+", "-", "*", "^"):
        cursor.doubts.append(doubt)
    else:
        cursor.use_new_reading(doubt)  # it is reopened if the text has decimal commas elsewhere
