"""`hsgui.problem`: a built-in problem."""

from numpy.typing import ArrayLike

from hsgui.api.argument_types import FilePath, WholeNumber
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec


def problem(
    name: str,
    dim: WholeNumber | None = None,
    bounds: ArrayLike | None = None,
    shift: ArrayLike | None = None,
    data_dir: FilePath | None = None,
) -> Problem:
    """Return a built-in problem, to evaluate or to optimise.

    Parameters
    ----------
    name : str
        A name from ``hsgui list problems``, such as "rastrigin" or "g09".
    dim : int, optional
        The number of variables. It is 2 unless the function, `bounds` or `shift` settles it.
    bounds : (low, high) or a sequence of them, optional
        One range for all the variables, or one for each. By default they are the function's usual ones.
    shift : float or array_like, optional
        How far to move the function and its optimum: one distance for all the variables, or one for each.
    data_dir : path, optional
        A folder that holds the official instances of a benchmark suite.

    Returns
    -------
    Problem
        Call it with a point, or give it to `optimize`, `show` or `compare`. It has the attributes ``bounds``,
        ``maximize`` and ``optimum``, and the methods ``objective`` and ``constraints``.

    Raises
    ------
    ValueError
        If the name is unknown, the function cannot have `dim` variables, or another setting is bad.

    Examples
    --------
    >>> import hsgui
    >>> round(hsgui.problem("ackley")([2, 2]), 4)
    6.5936
    >>> shifted = hsgui.problem("sphere", dim=3, shift=1.5)
    >>> shifted([1.5, 1.5, 1.5]), shifted.optimum, shifted.bounds.shape
    (0.0, 0.0, (3, 2))
    """
    return ProblemSpec.read(name, dim=dim, bounds=bounds, shift=shift, data_dir=data_dir).build_anew()
