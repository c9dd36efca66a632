"""The Variance workspace, or "the lab": it simulates Theorem 1 and Lemma 1.1 of Das et al. (2011) beside their theory.

The theory itself, with its symbols, is in `analysis/variance/theory.py`.
"""
