import sys

from hsgui.cli import main

if __name__ == "__main__":
    sys.exit(main())
