"""The problems to optimise.

A `Function` declares an objective for any number of variables, and gives an `Instance` for one number of them.
A `ProblemSpec` holds a user's choice of function and settings, and builds the `Problem` that a run evaluates.
"""
