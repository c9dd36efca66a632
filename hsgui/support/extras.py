"""Optional packages, and what to say when one is missing."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from hsgui.support.checks import SettingError

_EXTRAS = {"ioh": "yardsticks", "cmaes": "yardsticks", "distributed": "cluster"}  # the extra that installs each


def is_installed(package: str) -> bool:
    return find_spec(package) is not None


def require(package: str, purpose: str) -> Any:
    """Import an optional package, or raise SettingError saying that `purpose` needs it and how to install it."""
    if not is_installed(package):
        raise SettingError(f"{purpose} needs the package {package}: pip install 'hsgui[{_EXTRAS[package]}]'")
    return import_module(package)
