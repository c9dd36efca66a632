"""What is learnt from runs: their statistics, the peaks that they hold, variance theory, and the papers' tables."""
