"""The settings of a variance experiment."""

from dataclasses import dataclass, fields, replace
from typing import Any

from hsgui.algorithms.core.parameters import BW, HMCR, PAR, Parameter, Value, count, memory_size
from hsgui.algorithms.harmony.ehs import K
from hsgui.support import checks
from hsgui.support.checks import SettingError

MAX_RUNS = 100_000
MOST_MEMBERS = 20_000_000  # over all runs, which are held side by side
MOST_OTHER_K = 6
BANDWIDTHS = ("adaptive", "fixed")
_MOST_LABEL_PARTS = 3

PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        memory_size(10),
        HMCR,
        PAR,
        K,
        BW,
        Parameter("spread", "Spread", "Share of the range that the memory starts in.", 1.0),
        count("runs", "Runs", "", 2000, 1, MAX_RUNS, (10, 20_000)),
        count("generations", "Length", "Generations. Each makes HMS new harmonies.", 100, 0, 100_000, (10, 300)),
        Parameter("es_sigma", "σ", "The size of the evolution strategy’s mutation.", 0.1, 0, 1e100, slider=(0, 1)),
    )
}


@dataclass(frozen=True)
class VarianceSettings:
    """The settings of the variance lab. Make them with `read` or `edited`, which check them."""

    hms: int = 10
    hmcr: float = 0.99
    par: float = 0.5
    bandwidth: str = "adaptive"  # bw = k·√Var, or "fixed"
    k: float = 1.17
    bw: Value = 0.01
    bounds: tuple[float, float] = (-1.0, 1.0)
    spread: float = 1.0  # the share of the range that the memory starts in
    clamp: bool = False  # keep values within the bounds, which the theory does not
    runs: int = 2000
    generations: int = 100
    selection: bool = False  # run HS and EHS on the scene's problem instead
    other_k: tuple[float, ...] = ()  # further values of k to run with selection

    @classmethod
    def read(cls, table: Any) -> "VarianceSettings":
        """Read and check the variance table of a scene file. A `bw` with no `k` implies a fixed bandwidth."""
        given = checks.keyed("variance key", table, (field.name for field in fields(cls)))
        if "bw" in given and "k" not in given:
            given.setdefault("bandwidth", "fixed")
        return cls().edited(**given)

    def edited(self, **changes: Any) -> "VarianceSettings":
        """Return a copy with these changes, or raise SettingError if it would be invalid or too large to run."""
        settings = replace(self, **{name: _read(name, value) for name, value in changes.items()})
        if settings.runs * settings.hms > MOST_MEMBERS:
            raise SettingError(f"runs times hms must be at most {MOST_MEMBERS:,}, not {settings.runs * settings.hms:,}")
        checks.count("hms times generations", settings.hms * (settings.generations + 1), 1, checks.MAX_EVALUATIONS)
        return settings

    @property
    def adaptive(self) -> bool:
        return self.bandwidth == "adaptive"

    @property
    def half_range(self) -> float:
        """Half the width of the range, which Das calls a.

        Improvisation does not care where the range lies, so theory measures from its centre.
        """
        return (self.bounds[1] - self.bounds[0]) / 2

    @property
    def fixed_bw(self) -> float:
        """`bw` as a length, even if it is given as a percentage of the range."""
        if isinstance(self.bw, str):
            return float(self.bw.removesuffix("%")) / 50 * self.half_range  # half of the range is 50%
        return self.bw

    def difference_from(self, *others: "VarianceSettings") -> str:
        """Return a short label: what sets these settings apart from any of `others`, or else their bandwidth."""
        width_name = "k" if self.adaptive else "bw"

        def differs(name: str) -> bool:
            return any(getattr(self, name) != getattr(other, name) for other in others)

        def described(name: str) -> str:
            return f"{PARAMETERS[name].label} {getattr(self, name)}"

        parts = []
        if differs(width_name) or differs("bandwidth"):
            parts.append(described(width_name))
        parts += [described(name) for name in ("hms", "hmcr", "par", "spread", "runs") if differs(name)]
        if differs("clamp"):
            parts.append("clamped" if self.clamp else "unclamped")
        if differs("bounds"):
            low, high = self.bounds
            parts.append(f"range {low:g} to {high:g}")
        return ", ".join(parts[:_MOST_LABEL_PARTS]) or described(width_name)


def _read(name: str, value: Any) -> Any:
    """Check the value of one field of VarianceSettings, and return it in the form in which it is kept."""
    if name in PARAMETERS:
        return PARAMETERS[name].read(value)
    if name == "bandwidth":
        return checks.choice(name, value, BANDWIDTHS)
    if name == "bounds":
        return checks.interval(name, value)
    if name == "other_k":
        if len(checks.items(name, value)) > MOST_OTHER_K:
            raise SettingError(f"other_k takes at most {MOST_OTHER_K} values")
        return tuple(map(K.read, value))
    return checks.flag(name, value)
