"""The catalogue of test functions and engineering designs."""
