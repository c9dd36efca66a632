"""Widgets that draw frames."""
