"""How two errors cancel in a rocking-wall model."""

import marimo

app = marimo.App(app_title="How two errors cancel in a rocking-wall model")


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
    example = twinsees.load("wall-frame-soft-storey").replace(
        {
            "title": "Five-storey frame",
            "storeys": 5,
            "storey_height": 3.0,
            "wall.depth": 2.0,
            "loads.pattern": "uniform",
        }
    )
    mo.vstack(
        [
            mo.md("""
    # How two errors cancel in a rocking-wall model

    A wall, pinned at its base, is linked to a frame at each floor. The CDM spreads the floor loads over
    the wall, and turns each storey into a spring. Both steps have an error.
    """),
            teaching.figure(plot.structure, example, height=3.2),
        ]
    )
    return (example,)


@app.cell
def _(teaching):
    guess = teaching.question(
        "The storeys are all alike. You double the depth of the pinned wall. The roof "
        "displacement of the spring model will...",
        ["fall to about an eighth", "fall a little", "not change"],
    )
    guess
    return (guess,)


@app.cell
def _(guess, mo, teaching, twinsees):
    predicted = guess.value is not None
    mo.stop(not predicted)
    _found = twinsees.analyse_batch(
        "wall-frame", "cdm-floor-loads", {"wall.depth": [2.0, 4.0]}
    ).values
    _roof, _dcf = 1000 * _found["roof_displacement"], _found["dcf"]
    teaching.verdict(
        guess.value == "not change",
        f"It is {_roof[0]:.2f} mm and then {_roof[1]:.2f} mm. A pinned wall takes no overturning "
        "moment, so it only shares out the drift: "
        f"the drift concentration factor (DCF) falls from {_dcf[0]:.2f} to {_dcf[1]:.2f}.",
    )
    return (predicted,)


@app.cell
def _(mo, predicted):
    beam = mo.ui.slider(0.4, 1.0, 0.05, value=0.55, label="Beam depth (m)", show_value=True)
    ground = mo.ui.slider(
        3.0, 7.0, 0.5, value=3.0, label="Ground storey height (m)", show_value=True
    )
    wall = mo.ui.slider(0.5, 6.0, 0.25, value=2.0, label="Wall depth (m)", show_value=True)
    mo.stop(not predicted)
    mo.vstack([mo.md("## Explore"), beam, ground, wall])
    return beam, ground, wall


@app.cell
def _(beam, example, ground, mo, predicted, teaching, twinsees, wall):
    case = example.replace(
        {
            "frame.beams.depth": beam.value,
            "wall.depth": wall.value,
            "storey_height": [ground.value, 3, 3, 3, 3],
        }
    )
    mo.stop(not predicted)
    _models = ["cdm", "cdm-floor-loads", "fishbone"]
    _spread, _floors, _members = (
        twinsees.analyse(case, _m).values["roof_displacement"] for _m in _models
    )
    mo.vstack(
        [
            teaching.side_by_side(
                case,
                _models,
                {"roof_displacement": ("mm", 1000), "dcf": ("", 1), "wall_moment": ("kN m", 1)},
            ),
            mo.md(
                "Putting the loads back on the floors multiplies the roof displacement by "
                f"**{_floors / _spread:.3f}**. "
                f"Continuous columns and real beams multiply it by **{_members / _floors:.3f}**. "
                f"Together: **{_members / _spread:.3f}**. "
                "Find a beam depth at which the CDM looks exact. Then raise the ground storey, "
                "and watch what the wall does for it."
            ),
            teaching.overlay(case, _models, "drift"),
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
    _result = twinsees.compare(case)
    mo.vstack(
        [
            teaching.figure(plot.budget, _result, "roof_displacement", height=2.4),
            mo.as_html(_result),
        ]
    )
    return


@app.cell
def _(mo, predicted):
    reveal = mo.ui.switch(label="Show the answers")
    mo.stop(not predicted)
    mo.md("## Exercises")
    return (reveal,)


@app.cell
def _(case, np, twinsees, mo, predicted, reveal, teaching):
    mo.stop(not predicted)

    def _answers():
        springs = {
            model: twinsees.analyse("wall-frame", model).values["roof_displacement"]
            for model in ("cdm", "cdm-floor-loads")
        }
        beams, walls = np.arange(0.3, 1.5, 0.01), np.arange(0.2, 12, 0.05)
        simple, fine = (
            twinsees.analyse_batch(case, model, {"frame.beams.depth": beams}).values[
                "roof_displacement"
            ]
            for model in ("cdm", "fishbone")
        )
        nearest = np.abs(fine / simple - 1).argmin()
        soft = case.replace({"storey_height": [6, 3, 3, 3, 3]})
        dcf = twinsees.analyse_batch(soft, "fishbone", {"wall.depth": walls}).values["dcf"]
        return [
            "The storey shears sum to 15 F, and to 13.75 F once spread. The ratio is "
            f"{springs['cdm'] / springs['cdm-floor-loads']:.3f}.",
            f"At {beams[nearest]:.2f} m the factor is {fine[nearest] / simple[nearest]:.3f}. The "
            "model is no better there: its errors cancel.",
            f"{walls[dcf <= 1.2][0]:.2f} m. With almost no wall the DCF is {dcf[0]:.2f}.",
        ]

    teaching.exercises(
        [
            "Five equal springs carry five equal floor loads F. By what ratio does spreading "
            "them change the roof displacement?",
            "For the wall and storeys on the sliders, which beam depth makes the CDM's roof "
            "displacement nearest right?",
            "With a 6 m ground storey and the beams on the slider, how deep a wall keeps the DCF under 1.2?",
        ],
        _answers,
        reveal,
    )
    return


if __name__ == "__main__":
    app.run()
