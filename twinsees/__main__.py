"""python -m twinsees"""

import sys
from pathlib import Path

# `-m` puts the working folder first, where a user's wrappers.py would hide ours.
if not sys.flags.safe_path and Path(sys.path[0]).resolve() != Path(__file__).resolve().parents[1]:
    del sys.path[0]

from twinsees.cli import main

main()
