"""Draws the README's figure: python examples/readme_figure.py docs/stub-girder.png"""

import sys

from matplotlib.figure import Figure

import twinsees
from twinsees import plot

result = twinsees.compare("stub-girder")
figure = Figure(figsize=(8, 5), layout="constrained")
above, below = figure.subplots(2, height_ratios=[1, 1.9], sharex=True)
plot.structure(result.structure, ax=above).set_xlabel("")
plot.profiles(result, "steel_stress", ax=below)
figure.savefig(sys.argv[1], dpi=110)
