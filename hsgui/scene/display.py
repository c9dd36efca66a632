"""How a scene is drawn: the `[display]` table of its file."""

from dataclasses import dataclass, field, replace

from hsgui.problems.spec import ProblemSpec
from hsgui.support.checks import SettingError

MEASURES = {"median": "Median result", "mean": "Mean result", "success": "Success rate"}


@dataclass(frozen=True)
class Display:
    """How a run is drawn. None of it changes the run."""

    follow: bool = False  # the camera follows the memory
    axes: tuple[int, int] = (1, 2)  # the variables on the map, counted from 1
    focus: int = 1  # the racer that the caption and the table explain, counted from 1
    controls: tuple[str, ...] = ()  # the parameters that presenter mode shows
    panels: tuple[str, ...] = ()  # what a slide or an export shows, if not the usual
    landings: bool = False  # shade where the next candidate can fall
    backdrop: bool = True  # the landscape's colours, which a slow function of the user's would pay for
    seeds: bool = False  # show what other seeds do, and how each slider would change that
    accuracy: float = 1e-4  # of the peak ratio
    linear: bool = False  # the variance lab's scale is not logarithmic
    es_sigma: float | None = None  # overlays eq. 23 in the variance lab
    problem: int = 1  # the one of a study's problems that is plotted, counted from 1
    measure: str = "median"  # what a sweep plots
    hidden: tuple[str, ...] = field(default=(), compare=False)  # what a lesson hides until its answer; not saved

    def for_other_problem(self, old: ProblemSpec, new: ProblemSpec) -> "Display":
        """Return the display without the choices that cannot pass from the old problem to the new one."""
        display = self if new.dim == old.dim else replace(self, axes=(1, 2))
        if new.function.python and not old.function.python:  # 200 runs of it must be asked for
            return replace(display, seeds=False, landings=False)
        return display

    def check_axes_and_focus(self, dim: int, algorithms: int) -> None:
        """Raise SettingError if it names a variable or an algorithm that the scene does not have."""
        across, up = self.axes
        if across == up or max(across, up) > max(2, dim):
            raise SettingError(f"axes must be two different variables out of {dim}, not {across} and {up}")
        if self.focus > algorithms:
            raise SettingError(f"focus is {self.focus}, but there are only {algorithms} algorithms")
