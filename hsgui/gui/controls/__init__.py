"""Widgets that edit the scene."""
