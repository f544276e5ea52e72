"""Why beam theory misses a stub girder's stresses."""

import marimo

app = marimo.App(app_title="Why beam theory misses a stub girder's stresses")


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
    example = twinsees.load("stub-girder")
    mo.vstack(
        [
            mo.md("""
    # Why beam theory misses a stub girder's stresses

    Short stubs join a steel girder to a concrete slab, and ducts pass between them. Beam theory takes
    the whole as one section that stays plane. But at an opening no web carries the shear.
    """),
            teaching.figure(plot.structure, example, height=2.2),
        ]
    )
    return (example,)


@app.cell
def _(teaching):
    guess = teaching.question(
        "You shorten every stub from 6 ft to 3 ft. What happens to the largest steel stress?",
        [
            "Both models show it rise",
            "Only the frame shows it rise",
            "Only beam theory shows it rise",
        ],
    )
    guess
    return (guess,)


@app.cell
def _(example, guess, mo, teaching, twinsees):
    predicted = guess.value is not None
    mo.stop(not predicted)
    _vary = {key: [72.0, 36.0] for key in ("layout.exterior_stub", "layout.interior_stub")}
    _beam, _frame = (
        twinsees.analyse_batch(example, _m, _vary).values["steel_stress"]
        for _m in ("variable-beam", "vierendeel")
    )
    teaching.verdict(
        guess.value == "Only the frame shows it rise",
        f"Beam theory goes from {_beam[0]:.1f} to {_beam[1]:.1f} ksi, and the Vierendeel frame "
        f"from {_frame[0]:.1f} to {_frame[1]:.1f} ksi. "
        "The shear must cross each opening by bending the girder and the slab about their own "
        "axes. That moment grows with the opening, and plane sections know nothing of it.",
    )
    return (predicted,)


@app.cell
def _(mo, predicted):
    exterior = mo.ui.slider(24, 96, 6, value=60, label="Exterior stubs (in)", show_value=True)
    interior = mo.ui.slider(24, 108, 6, value=36, label="Interior stubs (in)", show_value=True)
    slab = mo.ui.slider(2.5, 7, 0.5, value=4, label="Slab (in)", show_value=True)
    mo.stop(not predicted)
    mo.vstack([mo.md("## Explore"), exterior, interior, slab])
    return exterior, interior, slab


@app.cell
def _(example, exterior, interior, mo, predicted, slab, teaching):
    case = example.replace(
        {
            "layout.exterior_stub": exterior.value,
            "layout.interior_stub": interior.value,
            "slab.thickness": slab.value,
        }
    )
    mo.stop(not predicted)
    mo.vstack(
        [
            teaching.side_by_side(
                case,
                ["variable-beam", "vierendeel"],
                {
                    "deflection": ("in", 1),
                    "steel_stress": ("ksi", 1),
                    "concrete_stress": ("ksi", 1),
                },
            ),
            teaching.overlay(case, ["variable-beam", "vierendeel"], "steel_stress"),
            mo.md("The spikes are local bending, at the stubs' ends and under the floor beams."),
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
        [teaching.figure(plot.stress_field, _result, "tau_xy", height=2.4), mo.as_html(_result)]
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
        beam, frame = (twinsees.analyse(case, model) for model in ("variable-beam", "vierendeel"))
        lever = (
            case.girder.depth / 2 + case.stub.depth + case.slab.deck_depth + case.slab.thickness / 2
        )
        moment, force = (
            beam.profiles["moment"].values.max(),
            frame.profiles["girder_axial"].values.max(),
        )
        lengths = np.arange(24.0, 97.0)
        vary = dict.fromkeys(("layout.exterior_stub", "layout.interior_stub"), lengths)
        enough = lengths[
            twinsees.analyse_batch(case, "vierendeel", vary).values["deflection"] <= case.span / 400
        ]
        return [
            f"M = {moment:.0f} kip in, and the lever arm is {lever:.1f} in, so M/h = "
            f"{moment / lever:.0f} kips. The frame has {force:.0f} kips: the chords carry the "
            "rest in their own bending.",
            f"{frame.values['concrete_stress'] / beam.values['concrete_stress']:.2f}. Wang and "
            "Gotschall's Table 1 has 1.30 to 1.55.",
            f"{enough[0]:.0f} in." if len(enough) else "None up to 96 in.",
        ]

    teaching.exercises(
        [
            "For the girder on the sliders, estimate the girder's axial force at mid-span by hand.",
            "What factor does beam theory need on the concrete stress?",
            "If all stubs are alike, how long must they be to meet L/400?",
        ],
        _answers,
        reveal,
    )
    return


if __name__ == "__main__":
    app.run()
