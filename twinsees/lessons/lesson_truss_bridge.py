"""Where the factor 1.4 comes from."""

import marimo

app = marimo.App(app_title="Where the factor 1.4 comes from")


@app.cell
def _():
    import marimo as mo
    import numpy as np

    import twinsees
    from twinsees import plot
    from twinsees.lessons import teaching

    return mo, np, plot, teaching, twinsees


@app.cell
def _(mo, plot, teaching, twinsees):
    example = twinsees.load("truss-bridge")
    mo.vstack(
        [
            mo.md("""
    # Where the factor 1.4 comes from

    Gelisen treats a truss as a box beam, finds that it deflects too little, and multiplies by 1.4. The
    beam formula counts only the stretch of the chords.
    """),
            teaching.figure(plot.structure, example, height=2.2),
        ]
    )
    return (example,)


@app.cell
def _(teaching):
    guess = teaching.question(
        "You make the chords heavier, and change nothing else. The factor that the beam formula "
        "needs will...",
        ["rise", "stay the same", "fall"],
    )
    guess
    return (guess,)


@app.cell
def _(example, guess, mo, teaching, twinsees):
    predicted = guess.value is not None
    mo.stop(not predicted)
    _vary = {f"members.{_c}_chord": ["HSS6x6x3/8", "HSS8x8x5/8"] for _c in ("top", "bottom")}
    _plain, _shear = (
        twinsees.analyse_batch(example, _m, _vary).values["deflection"]
        for _m in ("equivalent-box", "equivalent-box-shear")
    )
    teaching.verdict(
        guess.value == "rise",
        f"It goes from {_shear[0] / _plain[0]:.2f} to {_shear[1] / _plain[1]:.2f}. The diagonals "
        "stretch too, which is the box's shear deformation. "
        "Heavier chords cut the bending part and leave that part alone. Under a load at mid-span "
        "the factor is $1 + 12\\,EI/(GA\\,L^2)$.",
    )
    return (predicted,)


@app.cell
def _(mo, predicted):
    panels = mo.ui.slider(6, 24, 2, value=12, label="Span / depth", show_value=True)
    chord = mo.ui.slider(
        0.15, 0.75, 0.05, value=0.35, label="Wall of the 6 in chords (in)", show_value=True
    )
    diagonal = mo.ui.slider(
        0.1, 0.5, 0.025, value=0.175, label="Wall of the 3 in diagonals (in)", show_value=True
    )
    mo.stop(not predicted)
    mo.vstack([mo.md("## Explore"), panels, chord, diagonal])
    return chord, diagonal, panels


@app.cell
def _(chord, diagonal, example, mo, panels, predicted, teaching):
    _chord = {"depth": 6, "width": 6, "wall_thickness": chord.value}
    case = example.replace(
        {
            "title": "The truss on the sliders",
            "panels": panels.value,
            "span": 80 * panels.value,
            "loads.1.x": 40 * panels.value,
            "members.top_chord": _chord,
            "members.bottom_chord": _chord,
            "members.diagonal": {"depth": 3, "width": 3, "wall_thickness": diagonal.value},
        }
    )
    mo.stop(not predicted)
    mo.vstack(
        [
            teaching.side_by_side(
                case,
                ["equivalent-box", "equivalent-box-shear"],
                {"deflection": ("in", 1), "tip_deflection": ("in", 1)},
            ),
            teaching.overlay(case, ["equivalent-box", "equivalent-box-shear"], "deflection"),
            mo.md("Shear deformation is the triangle between the two curves."),
        ]
    )
    return (case,)


@app.cell
def _(mo, predicted):
    run = mo.ui.run_button(label="Run OpenSees")
    mo.stop(not predicted)
    mo.vstack([mo.md("## Check it against the reference"), run])
    return (run,)


@app.cell
def _(case, mo, plot, predicted, run, teaching, twinsees):
    mo.stop(not (predicted and run.value))
    _result = twinsees.compare(case, models=["equivalent-box", "equivalent-box-shear"])
    mo.vstack([teaching.figure(plot.budget, _result, "deflection", height=2), mo.as_html(_result)])
    return


@app.cell
def _(mo, predicted):
    reveal = mo.ui.switch(label="Show the answers")
    mo.stop(not predicted)
    mo.md("## Exercises")
    return (reveal,)


@app.cell
def _(case, twinsees, mo, predicted, reveal, teaching):
    mo.stop(not predicted)

    def _answers():
        def factor(structure):
            plain, shear = (
                twinsees.analyse(structure, model).values["deflection"]
                for model in ("equivalent-box", "equivalent-box-shear")
            )
            return shear / plain

        share = twinsees.analyse(case, "equivalent-box").parameters["shear_flexibility"]
        uniform = case.replace({"loads": None, "distributed_loads": [{"vertical": 0.1}]})
        return [
            f"EI/(GA L²) = {share:.4f}, so the factor is {1 + 12 * share:.3f}.",
            f"{factor(uniform):.3f}. The 12 becomes 9.6, since a uniform load has less shear for its moment.",
            "The shear part falls as 1/L², so span/depth = "
            f"{case.span / case.depth * (12 * share / 0.4) ** 0.5:.1f}.",
        ]

    teaching.exercises(
        [
            "For the truss on the sliders, find the factor by hand. Take GA = 2 E Fd a h²/d³ for a start.",
            "What factor does the same truss need under a uniform load?",
            "With these members and a load at mid-span, at what span/depth is 1.4 just enough?",
        ],
        _answers,
        reveal,
    )
    return


if __name__ == "__main__":
    app.run()
