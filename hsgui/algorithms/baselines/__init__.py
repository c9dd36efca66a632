"""The other optimisers that the papers compare Harmony Search with."""
