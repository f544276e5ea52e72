"""A program as a plain OpenSeesPy script, which runs the very code that the worker runs."""

import inspect
import pprint
import textwrap
from collections.abc import Callable, Iterator, Sequence
from types import CodeType, FunctionType, ModuleType
from typing import Any

from wrappers.engine.library import load_opensees
from wrappers.engine.program import COMMENT, Program, Stage, as_call
from wrappers.engine.solve import solve

SCRIPT_FORMAT = 1


def as_script(program: Program, heading: Sequence[str]) -> str:
    """The script, under `heading` as comments."""
    imports: set[str] = set()
    definitions: dict[str, str] = {}
    needed: list[Callable[..., Any] | None] = [load_opensees, solve, program.read, program.combine]
    for function in filter(None, needed):
        _gather(function, imports, definitions)
    lines = [
        # First, so that no user's text stands where Python looks for an encoding.
        f"# Written by twinsees (script format {SCRIPT_FORMAT}). It needs only openseespy.",
        "#",
        *map(_comment, heading),
        "",
        "from __future__ import annotations",
        "",
        *sorted(imports, key=lambda line: (line.startswith("from"), line)),
        *(f"\n\n{source}" for source in definitions.values()),
        "\n",
        "ops = load_opensees()",
        "readings = []",
    ]
    for stage in program.stages:
        lines += _stage(program, stage)
    result = f"{program.combine.__name__}(readings)" if program.combine else "readings[0]"
    lines += [
        "",
        f"result = {result}",
        'for name, value in result["values"].items():',
        '    print(f"{name} = {value:.12g}")',
    ]
    return "\n".join(lines) + "\n"


def _stage(program: Program, stage: Stage) -> Iterator[str]:
    yield ""
    for command in stage.commands:
        yield "\n" + _comment(command[1]) if command[0] == COMMENT else as_call(command)
    yield "\n# Solve, and read the results"
    layout = pprint.pformat(dict(stage.layout), width=90, compact=True, sort_dicts=False)
    yield "layout = " + textwrap.indent(layout, " " * 9).lstrip()
    yield f"for _ in solve(ops, load_cases={stage.load_cases}, unbalance={program.unbalance!r}):"
    yield f"    readings.append({program.read.__name__}(ops, **layout))"


def _comment(text: str) -> str:
    return "# " + "".join(c if c.isprintable() else " " for c in text)


def _gather(function: Callable[..., Any], imports: set[str], definitions: dict[str, str]) -> None:
    """Collect a function's source, after that of all it calls."""
    if function.__name__ in definitions:
        return
    definitions[function.__name__] = ""  # it may call itself
    for name in names_used(function.__code__):
        if name not in function.__globals__:
            continue
        used = function.__globals__[name]
        if isinstance(used, ModuleType):
            imports.add(
                f"import {used.__name__}" + ("" if used.__name__ == name else f" as {name}")
            )
            if name == "importlib":
                imports.add("import importlib.util")
        elif isinstance(used, FunctionType):
            _gather(used, imports, definitions)
        elif callable(used):
            imports.add(f"from {used.__module__.partition('.')[0].lstrip('_')} import {name}")
        else:
            definitions[name] = f"{name} = {used!r}"
    del definitions[function.__name__]
    definitions[function.__name__] = textwrap.dedent(inspect.getsource(function)).rstrip()


def names_used(code: CodeType) -> Iterator[str]:
    """Those that the code refers to, also within its inner functions."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_used(constant)
