"""The key under which a setting's runs are stored: a digest of all that decides them."""

import hashlib
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, combinations, product
from pathlib import PureWindowsPath
from typing import Any

import numpy as np

from hsgui.analysis.batch.runs import Setting
from hsgui.problems.user.problem_file import code_of
from hsgui.support.user_code import UserCode
from hsgui.support.user_code.sources import with_plain_line_ends

_NOT_DECIDING = ("loaded", "file", "doubt", "floor", "threshold")  # of a ProblemSpec; a Setting has its own threshold
_MOST_NEIGHBOURS_TO_COMBINE = 6


def _digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def users_code(setting: Setting) -> list[UserCode]:
    """Return the code of the setting's problem file and of its variant, where it has them."""
    spec, config = setting.problem, setting.config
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
    config = setting.config
    options = {name: value for name, value in config.settings if value != config.algorithm.parameter(name).default}
    changes = [(each.at, each.settings) for each in config.changes]
    moves = [(each.at, each.member, each.to) for each in config.moves]
    rest = setting.evaluations, setting.seed, setting.start, setting.threshold, setting.generations, setting.curves
    return _digest(problem, config.name, options, (changes, moves), rest, code)


def older_keys(setting: Setting, stored_folders: Collection[str]) -> Iterator[str]:
    """Yield each key that release 1.1.0 may have given the setting.

    Its keys held the code's exact bytes, and the path of `data_dir`. `stored_folders` are those paths in the file.
    """
    problem = _problem_fields(setting)
    readings = [problem]
    if (doubt := setting.problem.doubt) is not None:  # it may have had no doubt, and so kept the text as typed
        typed = {"formula": doubt.formula, "constraints": doubt.constraints}
        readings.append(problem | {name: text for name, text in typed.items() if text})
    if "data_dir" in problem:
        name = PureWindowsPath(problem["data_dir"]).name
        readings += [problem | {"data_dir": each} for each in stored_folders if PureWindowsPath(each).name == name]
    for reading, texts in product(readings, list(_older_texts(users_code(setting)))):
        yield _key(setting, reading, [text.hex() for text in texts])


def _older_texts(codes: Sequence[UserCode]) -> Iterator[list[bytes]]:
    """Yield each list of texts that stood for this code: the files, and then some of their neighbours."""
    files = [code.sources.texts[code.sources.path.name] for code in codes]
    neighbours = {
        name: code.sources.texts[place]
        for code in codes
        for name in code.imported_at_load
        if (place := code.sources.modules[name]).endswith(".py")
    }
    # It missed any neighbour that the calling script had imported first.
    sizes = range(len(neighbours) + 1) if len(neighbours) <= _MOST_NEIGHBOURS_TO_COMBINE else (0, len(neighbours))
    for names in chain.from_iterable(combinations(sorted(neighbours), size) for size in sizes):
        known = {name: neighbours[name] for name in names}
        texts = files + [text for file in files for text in _named_neighbours(file, known)]
        plain = list(map(with_plain_line_ends, texts))
        yield texts
        yield plain
        yield [text.replace(b"\n", b"\r\n") for text in plain]


def _named_neighbours(file: bytes, neighbours: Mapping[str, bytes]) -> list[bytes]:
    """Return the texts of the neighbours whose names are words of the file, or of another of those neighbours."""
    waiting = dict(neighbours)
    texts = [file]
    for text in texts:
        words = set(re.findall(rb"\w+", text))
        texts += [waiting.pop(name) for name in list(waiting) if name.partition(".")[0].encode() in words]
    return texts[1:]
