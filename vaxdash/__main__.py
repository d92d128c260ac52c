"""`python -m vaxdash`."""

import sys

from vaxdash.cli import main

if __name__ == "__main__":
    sys.exit(main())
