"""Turning plain functions into machine code with numba, and keeping that code between launches.

A *kernel* is a compiled function that Python calls. Everything that a kernel calls is compiled into it.

- `decorators` marks the functions that kernels may call.
- `building` compiles a kernel, or loads it, once in each process.
- `cache` keeps the machine code on disk.
- `fingerprints` digests the source code, so that the cache notices when it changes.
"""

from hsgui.support.compiling.building import (
    DISABLED,
    OPTIONS,
    built_kernels,
    c_function,
    is_cached,
    is_compiling,
    kernel,
    uncached_c_function,
)
from hsgui.support.compiling.cache import SHIPPED, prune
from hsgui.support.compiling.decorators import (
    compiled,
    compiled_even_from_python,
    compiled_noinline,
    compiled_sum,
    compiled_with_bounds_checks,
)
from hsgui.support.compiling.fingerprints import fingerprint

__all__ = [
    "DISABLED",
    "OPTIONS",
    "SHIPPED",
    "built_kernels",
    "c_function",
    "compiled",
    "compiled_even_from_python",
    "compiled_noinline",
    "compiled_sum",
    "compiled_with_bounds_checks",
    "fingerprint",
    "is_cached",
    "is_compiling",
    "kernel",
    "prune",
    "uncached_c_function",
]
