"""Turning a scene into the frame for any position."""
