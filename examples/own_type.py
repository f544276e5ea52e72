"""A structure type of your own: how wrong is Euler's theory for a deep cantilever?"""

from typing import Annotated

import twinsees
from twinsees import dimension


class Cantilever(twinsees.Structure):
    type: str = "cantilever"
    length: Annotated[float, dimension("length")]
    depth: Annotated[float, dimension("length")]  # of a section of unit width
    E: Annotated[float, dimension("stress")]
    load: Annotated[float, dimension("force", signed=True)]


def euler(s):
    return {"deflection": 4 * s.load * s.length**3 / (s.E * s.depth**3)}


def build(ops, s):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, s.length, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    section = (s.depth, s.depth**3 / 12, s.depth * 5 / 6)
    ops.element("ElasticTimoshenkoBeam", 1, 1, 2, s.E, s.E / 2.4, *section, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, s.load, 0.0)
    return {"tip": 2}  # handed to read


def read(ops, tip):
    return {"deflection": ops.nodeDisp(tip, 2)}


twinsees.define_type(
    Cantilever, quantities={"deflection": "displacement"}, methods=[euler], build=build, read=read
)
beam = Cantilever(units="kN-m", length=2.0, depth="800 mm", E="30 GPa", load=100.0)
print(twinsees.compare(beam).models["euler"].factor)

vary = {"depth": {"min": 0.1, "max": 0.6, "times": "length"}}
factors = twinsees.calibrate(twinsees.Study(case=beam, method="euler", samples=200, vary=vary))
print(twinsees.analyse(beam, "euler", factors=factors).corrected)
