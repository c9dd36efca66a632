"""The key under which a setting's runs are stored: a digest of all that decides them."""

import hashlib
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, product
from pathlib import PureWindowsPath
from typing import Any

import numpy as np

from hsgui.analysis.batch.runs import Setting
from hsgui.problems.user.problem_file import code_of
from hsgui.support.user_code import UserCode
from hsgui.support.user_code.sources import with_plain_line_ends

# The fields of a ProblemSpec that do not decide its runs. A Setting has its own threshold.
_NOT_DECIDING = ("loaded", "file", "doubt", "floor", "threshold")
_KEY_LENGTH = 20  # hexadecimal digits
_MOST_NEIGHBOURS_TO_COMBINE = 6  # trying every subset of more would take too long


def users_code(setting: Setting) -> list[UserCode]:
    """Return the code of the setting's problem file and of its variant, where it has them."""
    spec = setting.problem
    config = setting.config
    of_problem = None if spec.loaded is None else code_of(spec.loaded)
    of_variant = config.variant.code if config.file and config.variant else None
    return [code for code in (of_problem, of_variant) if code is not None]


def has_key(setting: Setting) -> bool:
    """Return whether the setting can be recognised again. A function handed over from Python cannot."""
    return setting.problem.loaded is None or bool(setting.problem.file)


def key_of(setting: Setting) -> str:
    """Return the setting's key. Neither line ends nor the location of a file or folder change it."""
    problem = _problem_fields(setting)
    if "data_dir" in problem:
        # Single precision, because the last digits of what is computed from the files differ between machines.
        data = setting.problem.build().instance.data.astype(np.float32)
        problem["data_dir"] = hashlib.sha256(data.tobytes()).hexdigest()
    return _key(setting, problem, [code.sources.digest for code in users_code(setting)])


def _problem_fields(setting: Setting) -> dict[str, Any]:
    """Return the problem's fields. Those at their defaults are left out, so that a new field changes no key."""
    fields = vars(setting.problem).items()
    return {name: value for name, value in fields if value not in (None, "", ()) and name not in _NOT_DECIDING}


def _key(setting: Setting, problem: Mapping[str, Any], code: Sequence[str]) -> str:
    """Hash the setting, with `problem` standing for its problem and `code` for the user's Python files.

    Stored studies depend on these exact parts, in this order.
    """
    config = setting.config
    options = {name: value for name, value in config.settings if value != config.algorithm.parameter(name).default}
    changes = [(change.at, change.settings) for change in config.changes]
    moves = [(move.at, move.member, move.to) for move in config.moves]
    run = setting.evaluations, setting.seed, setting.start, setting.threshold, setting.generations, setting.curves
    parts = problem, config.name, options, (changes, moves), run, code
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:_KEY_LENGTH]


def older_keys(setting: Setting, stored_folders: Collection[str]) -> Iterator[str]:
    """Yield each key that release 1.1.0 may have given the setting.

    Its keys held the code's exact bytes, and the path of `data_dir`. `stored_folders` are those paths in the file.
    """
    problem = _problem_fields(setting)
    older_problems = [problem]
    doubt = setting.problem.doubt
    if doubt is not None:  # that release may have found the formula unambiguous, and so kept it as typed
        typed = {"formula": doubt.formula, "constraints": doubt.constraints}
        older_problems.append(problem | {name: text for name, text in typed.items() if text})
    if "data_dir" in problem:
        folder_name = PureWindowsPath(problem["data_dir"]).name  # that class reads the paths of any system
        for folder in stored_folders:
            if PureWindowsPath(folder).name == folder_name:
                older_problems.append(problem | {"data_dir": folder})
    for older_problem, texts in product(older_problems, _older_texts(users_code(setting))):
        yield _key(setting, older_problem, [text.hex() for text in texts])


def _older_texts(codes: Sequence[UserCode]) -> Iterator[list[bytes]]:
    """Yield each list of texts that release 1.1.0 may have hashed for this code.

    A list has the user's files, and then some of their neighbours: the modules beside them that they import. Each
    list is given with its present line ends, with those of Unix, and with those of Windows.
    """
    files = [code.sources.texts[code.sources.path.name] for code in codes]
    neighbours = {}
    for code in codes:
        for name in code.imported_at_load:
            place = code.sources.modules[name]
            if place.endswith(".py"):
                neighbours[name] = code.sources.texts[place]
    # That release missed any neighbour that the calling script had imported first, so try subsets of them.
    sizes = range(len(neighbours) + 1) if len(neighbours) <= _MOST_NEIGHBOURS_TO_COMBINE else (0, len(neighbours))
    for size in sizes:
        for names in combinations(sorted(neighbours), size):
            noticed = {name: neighbours[name] for name in names}
            texts = files + [text for file in files for text in _named_neighbours(file, noticed)]
            unix_texts = list(map(with_plain_line_ends, texts))
            yield texts
            yield unix_texts
            yield [text.replace(b"\n", b"\r\n") for text in unix_texts]


def _named_neighbours(file: bytes, neighbours: Mapping[str, bytes]) -> list[bytes]:
    """Return the texts of the neighbours whose names are words of the file, or of another of those neighbours."""
    unnamed = dict(neighbours)
    texts = [file]
    for text in texts:  # the list grows as neighbours are found
        words = set(re.findall(rb"\w+", text))
        for name in list(unnamed):
            top_package = name.partition(".")[0]
            if top_package.encode() in words:
                texts.append(unnamed.pop(name))
    return texts[1:]
