"""Compare scenes: studies, sweeps and the papers’ tables."""
