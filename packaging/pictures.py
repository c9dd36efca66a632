"""Regenerate the pictures that the project ships: `.venv/bin/python packaging/pictures.py`."""

from hsgui.gui.controls import thumbnails
from hsgui.problems.catalogue import FUNCTIONS


def main() -> None:
    for name in FUNCTIONS:
        thumbnails.ship(name)


if __name__ == "__main__":
    main()
