"""What a Python file refers to, found by reading it and without running it."""

import ast
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

_IMPORT_BY_NAME = {"import_module", "__import__", "run_module", "find_spec"}
_IMPORT_BY_PATH = {"spec_from_file_location", "SourceFileLoader", "run_path", "exec"}
_LONGEST_PATH = 255


@dataclass
class Mentions:
    """What one or more files refer to, at their top or inside a function."""

    modules: set[str] = field(default_factory=set)  # dotted names; `from a import b` gives both a and a.b
    names: set[str] = field(default_factory=set)  # of variables and attributes
    strings: set[str] = field(default_factory=set)  # those that could be paths, with * for an f-string's fields
    computes_imports: bool = False  # it imports something whose name is known only when it runs

    def add(self, other: "Mentions") -> None:
        """Take in the mentions of another file."""
        self.modules |= other.modules
        self.names |= other.names
        self.strings |= other.strings
        self.computes_imports |= other.computes_imports


def absolute_name(name: str, package: str, level: int) -> str:
    """Resolve an import that has `level` leading dots, made from within `package`."""
    if level == 0:
        return name
    parents = package.split(".")
    parents = parents[: max(0, len(parents) - level + 1)]
    return ".".join(part for part in (*parents, name) if part)


@lru_cache(maxsize=512)
def mentions_in(source: bytes, package: str) -> Mentions:
    """Return what a file of `package` refers to. A file that cannot be parsed refers to nothing."""
    found = Mentions()
    try:
        with warnings.catch_warnings(action="ignore"):  # they are given when the file is run
            tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return found
    for node in _nodes_that_may_run(tree):
        match node:
            case ast.Import():
                found.modules |= {alias.name for alias in node.names}
            case ast.ImportFrom():
                module = absolute_name(node.module or "", package, node.level)
                found.modules.add(module)
                found.modules |= {f"{module}.{alias.name}".lstrip(".") for alias in node.names}
            case ast.Name(id=name) | ast.Attribute(attr=name):
                found.names.add(name)
            case ast.Constant(value=str(text)):
                found.strings.add(text)
            case ast.JoinedStr():
                found.strings.add("".join(_text_of(part) or "*" for part in node.values))
            case ast.Call():
                _note_import_call(node, found)
    found.modules.discard("")
    found.strings = {text for text in found.strings if 0 < len(text) <= _LONGEST_PATH and text.isprintable()}
    return found


def _nodes_that_may_run(tree: ast.AST) -> Iterator[ast.AST]:
    """Walk the tree, but not what is under `if __name__ == "__main__"`, which hsgui never runs."""
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        yield node
        match node:
            case ast.If(
                test=ast.Compare(ast.Name("__name__"), [ast.Eq()], [ast.Constant("__main__")]), orelse=otherwise
            ):
                waiting += otherwise
            case _:
                waiting += ast.iter_child_nodes(node)


def _text_of(node: ast.AST) -> str:
    """Return the text of a string constant, or "" for any other node."""
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def _note_import_call(call: ast.Call, found: Mentions) -> None:
    """Note a call that imports or runs a module, such as `importlib.import_module("model")`."""
    function = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    if function in _IMPORT_BY_NAME:
        name = _text_of(call.args[0]) if call.args else ""
        if name and not name.startswith("."):
            found.modules.add(name)
        else:
            found.computes_imports = True
    elif function in _IMPORT_BY_PATH:
        names_its_file = any(_text_of(node).endswith(".py") and _text_of(node) != ".py" for node in ast.walk(call))
        found.computes_imports |= not names_its_file
