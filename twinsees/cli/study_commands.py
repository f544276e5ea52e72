"""The commands that run many cases."""

from pathlib import Path
from typing import Annotated

import typer

from twinsees.cli.options import Json, app

StudyName = Annotated[
    str, typer.Argument(metavar="STUDY", help="A study file, or a name from `twinsees examples`.")
]
Workers = Annotated[int | None, typer.Option(help="Processes to use. Default: one per core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
_KEPT = "Rows are kept in a .sqlite file beside it, so the same command resumes."


@app.command()
def sweep(
    study: StudyName,
    out: Annotated[Path | None, typer.Option(help=f"The CSV file to write. {_KEPT}")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
) -> None:
    """Run many variants of a case, one row each."""
    from comparisons.studies.sweep import sweep
    from comparisons.summaries.studies import of_sweep
    from twinsees.cli.terminal import show, wrote

    result = sweep(study, out, workers=workers, scheduler=scheduler, progress=True)
    summary = result.to_dict()
    show(summary if json else of_sweep(summary))
    wrote(out)
    raise typer.Exit(
        2 if result.counts["invalid"] == result.study.samples else int(result.counts["failed"] > 0)
    )


@app.command()
def calibrate(
    study: StudyName,
    out: Annotated[Path | None, typer.Option(help=f"The factor file to write. {_KEPT}")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
) -> None:
    """Find correction factors, with a bound and a range of validity."""
    from comparisons.factors.calibration import calibrate_with_rows, worst_case_path
    from comparisons.studies.study import as_study
    from comparisons.summaries.studies import of_factors
    from twinsees.cli.terminal import show, wrote

    factors, rows = calibrate_with_rows(as_study(study), out, workers, scheduler, progress=True)
    show(factors.to_dict() if json else of_factors(factors))
    wrote(out, *(worst_case_path(out, name) for name in factors.quantities if out))
    raise typer.Exit(int(rows.counts["failed"] > 0))
