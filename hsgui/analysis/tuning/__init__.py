"""Searching an algorithm's parameters for the settings that do best on one problem."""
