"""The engine in the places where people run it."""

import json

import pytest
from jupyter_client.manager import run_kernel
from pytest import approx

from support import broken_opensees, cli, python

ROOF = 333 * 15 / 6.2e5
USE = "import twinsees; print(twinsees.analyse('wall-frame', 'frame').values['roof_displacement'])"


def test_a_script_without_a_main_guard_runs_once_and_quietly(tmp_path):
    (tmp_path / "job.py").write_text(USE)
    done = python("job.py", cwd=tmp_path)
    assert (float(done.stdout), done.stderr) == (approx(ROOF), "")


def in_a_notebook(cell):
    messages = []
    with run_kernel(kernel_name="python3") as kernel:
        kernel.execute_interactive(cell, output_hook=messages.append, timeout=120)
    return "".join(m["content"]["text"] for m in messages if m["msg_type"] == "stream")


def test_a_notebook():
    assert float(in_a_notebook(USE)) == approx(ROOF)


def test_a_sweep_of_a_function_from_a_notebook():
    cell = """
import twinsees
def mine(s): return {"dcf": s.storeys}
study = twinsees.Study(case="wall-frame", method=mine, grid=True, vary={"storeys": [2, 3]})
print(twinsees.sweep(study).columns["method.dcf"].sum())
"""
    assert float(in_a_notebook(cell)) == 5


def test_the_users_own_opensees_model_is_untouched():
    script = f"""
from wrappers.engine.library import load_opensees
ops = load_opensees()
ops.model("basic", "-ndm", 2, "-ndf", 2)
ops.node(77, 1.0, 2.0)
{USE}
print(ops.getNodeTags(), ops.nodeCoord(77))
"""
    assert python("-c", script).stdout.splitlines()[1] == "[77] [1.0, 2.0]"


@pytest.mark.parametrize("start", [cli, lambda *a, **k: python("-m", "twinsees", *a, **k)])
def test_a_folder_with_the_users_own_modules(tmp_path, start):
    for name in ("wrappers", "comparisons", "native_models"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    done = start("compare", "wall-frame", "--json", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["models"]["frame"]["values"]["roof_displacement"] == approx(ROOF)


def test_a_script_beside_the_users_wrappers_is_told_why_it_fails(tmp_path):
    (tmp_path / "wrappers.py").write_text("")
    (tmp_path / "job.py").write_text(USE)
    assert "hides the package 'wrappers'" in python("job.py", cwd=tmp_path).stderr


def test_doctor_passes_here():
    done = cli("doctor", "--json")
    assert done.returncode == 0
    assert [check["ok"] for check in json.loads(done.stdout)["checks"]] == [True] * 4


def test_a_broken_install(tmp_path):
    env = broken_opensees(tmp_path)
    doctor = cli("doctor", "--json", env=env)
    failed = json.loads(doctor.stdout)["checks"][-1]
    assert doctor.returncode == 1
    assert "file too short" in failed["found"]
    assert "pip install --force-reinstall" in failed["fix"]
    compared = cli("compare", "wall-frame", env=env)
    assert compared.returncode == 1
    assert "twinsees doctor" in compared.stderr
    assert "623.6" in cli("analyse", "wall-frame", "--model", "cdm", env=env).stdout
