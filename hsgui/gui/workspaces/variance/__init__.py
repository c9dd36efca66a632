"""The Variance workspace: Theorem 1 and Lemma 1.1, live."""
