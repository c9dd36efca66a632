"""Deciding what the worker does next, and when. Nothing here knows Qt or threads."""
