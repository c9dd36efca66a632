"""`hsgui.load_variant`: an algorithm from a user's file."""

from hsgui.algorithms.user.variant_file import Variant, variant_in
from hsgui.api.argument_types import FilePath


def load_variant(path: FilePath) -> Variant:
    """Run a variant's file, and return the algorithm that it defines.

    Parameters
    ----------
    path : path
        A Python file that defines ``generation(s, p)`` with the verbs of `hsgui.variant`.
        ``hsgui new variant FILE`` writes an example.

    Returns
    -------
    Variant
        Give it to `optimize` or `show` as the `method`, or to `compare` as one of the `algorithms`. It stands for the
        file as it is now, so load the file again after changing it.

    Raises
    ------
    ValueError
        If the file cannot be read, raises an error as it runs, lacks ``generation(s, p)`` or declares a bad parameter.

    Examples
    --------
    >>> import hsgui
    >>> code = '''
    ... from hsgui.variant import challenge, draw_at_random, worst
    ...
    ... def generation(s, p):
    ...     for j in range(s.dim):
    ...         draw_at_random(s, j)
    ...     challenge(s, worst(s))
    ... '''
    >>> with open("random_search.py", "w") as file:
    ...     print(code, file=file)
    >>> random_search = hsgui.load_variant("random_search.py")
    >>> hsgui.optimize(hsgui.problem("sphere"), method=random_search, max_evals=200, seed=1).nfev
    200
    """
    return variant_in(path)
