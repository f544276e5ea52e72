"""`design`: from a case and its criteria to a confirmed structure."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from importlib import import_module
from typing import Any

from comparisons.analysis import case_record
from comparisons.display import Displayed
from comparisons.files import PathLike, check_output, read_toml, write_file
from comparisons.loading import Case, case_text, in_file, locate, source_files, warn_about
from comparisons.sizing.search import Limit, Problem, Trial, search
from comparisons.types import BUILT_IN, type_named
from native_models.errors import InputError
from native_models.structures.description import Structure
from native_models.structures.fields import spelling


@dataclass(frozen=True)
class Design(Displayed):
    """If `passes` is false, `structure` is the trial that came nearest, and `governing` stops it."""

    structure: Structure = field(repr=False)
    passes: bool
    sizes: Mapping[str, Any]
    governing: str
    values: Mapping[str, float]
    limits: Mapping[str, Limit] = field(repr=False)
    trials: tuple[Trial, ...] = field(repr=False)
    candidates: int
    sized_with: str
    confirmed_with: str
    remarks: tuple[str, ...] = field(repr=False)
    not_checked: str = field(repr=False)
    defaults: Mapping[str, Any] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        record = case_record(self.structure)
        record["defaults"] |= self.defaults
        plain = (
            "passes",
            "sizes",
            "governing",
            "values",
            "candidates",
            "sized_with",
            "confirmed_with",
        )
        return record | {
            **{name: getattr(self, name) for name in plain},
            "limits": {name: limit.most for name, limit in self.limits.items()},
            "trials": [asdict(trial) | {"passes": trial.passes} for trial in self.trials],
            "remarks": list(self.remarks),
            "not_checked": self.not_checked,
        }


def design(case: Case, out: PathLike | None = None, **criteria: Any) -> Design:
    """Size a structure. `criteria` add to its file's [design] table. A passing design goes to `out`."""
    path = None if out is None else check_output(out, source_files(case))
    problem = design_problem(case, criteria)
    warn_about(problem.base)
    trials = search(problem)
    passing = [trial for trial in trials if trial.passes]
    chosen = passing[-1] if passing else min(trials, key=lambda trial: trial.utilisation)
    structure = problem.candidate(chosen.candidate)
    response = problem.confirm(structure)
    if path and passing:
        write_file(path, case_text(structure))
    return Design(
        structure,
        bool(passing),
        chosen.sizes,
        chosen.governing,
        chosen.confirmed,
        problem.limits,
        tuple(trials),
        len(next(iter(problem.candidates.values()))),
        problem.cheap,
        problem.detailed,
        (*problem.remarks(structure, response), *response.notes),
        problem.not_checked,
        {f"design.{key}": value for key, value in problem.defaults.items()},
    )


def design_problem(case: Case, criteria: Mapping[str, Any]) -> Problem:
    if isinstance(case, Structure):
        return _problem(case.to_dict(), criteria)
    path = locate(case)
    data = {spelling(key): value for key, value in read_toml(path).items()}
    try:
        written = data.pop("design", {})
        if not isinstance(written, Mapping):
            raise InputError("design: is not a table. Write its keys under [design].")
        given = {spelling(key) for key in criteria}
        return _problem(
            data, {k: v for k, v in written.items() if spelling(k) not in given} | dict(criteria)
        )
    except InputError as error:
        raise in_file(path, error) from None


def _problem(data: dict[str, Any], criteria: Mapping[str, Any]) -> Problem:
    name = type_named(data.get("type")).name
    if name not in BUILT_IN:
        raise InputError(f"type: {name} has no design procedure. Use sweep to search it.")
    problem: Problem = import_module(f"{__package__}.{name.replace('-', '_')}").problem(
        data, criteria
    )
    return problem
