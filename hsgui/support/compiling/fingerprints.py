"""Digests of everything that machine code depends on: the source, Python, numba and the processor.

numba itself watches only a kernel's own file. We also follow each line of the form `from hsgui.x.y import name`.
Indented imports are not followed, and `from hsgui.x import module` reaches only `x/__init__.py`.
"""

import hashlib
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numba
from llvmlite import binding as llvm

from hsgui.support import files

DIGEST_LENGTH = 16  # hexadecimal digits
_IMPORT = re.compile(r"^from (hsgui\.[\w.]+) import", re.MULTILINE)
_ALWAYS_INCLUDED = "hsgui.support.compiling"  # the compiler's options affect every kernel


def short_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:DIGEST_LENGTH]


@cache
def processor() -> str:
    """Describe the processor that code is compiled for. Machines that share a home folder must not share that code."""
    if numba.config.CPU_NAME:  # packaging/start.py sets a generic one, so that the app's machine code runs anywhere
        return str(numba.config.CPU_NAME)
    with suppress(RuntimeError):
        return f"{llvm.get_host_cpu_name()} {llvm.get_host_cpu_features().flatten()}"
    return llvm.get_host_cpu_name()


@cache
def _source(module: str) -> str:
    """Return the text of a module, given its dotted name."""
    if not module.startswith("hsgui."):
        # A user's module has a digest of its text in its name, so the name stands for it. The two unfinished imports
        # make the search follow the modules that it may use.
        return f"{module}\nfrom hsgui.variant import\nfrom hsgui.algorithms.core.operators import"
    path = files.PACKAGE.parent.joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_name(path.name + ".py")
    return file.read_text(encoding="utf-8")


@cache
def _imports(source: str) -> list[str]:
    return _IMPORT.findall(source)


def _reachable_from(modules: Sequence[str]) -> set[str]:
    """Return these modules, and those of ours that they import, directly or not."""
    waiting = list(modules)
    seen = set()
    while waiting:
        module = waiting.pop()
        if module not in seen:
            seen.add(module)
            waiting += _imports(_source(module))
    return seen


def fingerprint(modules: Sequence[str]) -> str:
    """Return a digest that changes whenever the machine code compiled from these modules could."""
    sources = [_source(module) for module in sorted(_reachable_from([*modules, _ALWAYS_INCLUDED]))]
    return short_digest("\0".join([sys.version, numba.__version__, processor(), *sources]))
