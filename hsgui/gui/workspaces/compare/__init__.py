"""The Compare workspace: a study of several algorithms, a sweep of parameters, or a paper's table."""
