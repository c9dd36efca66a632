"""Problems whose objective and constraints are the user's Python functions."""
