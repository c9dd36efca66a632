"""The public functions, one to a file, and the reading of their arguments. The package `hsgui` exports them."""
