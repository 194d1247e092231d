"""`./run` with a stand-in for Python, which only notes what it is asked to install."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from conftest import ROOT

import fjsp
from fjsp import registry

STAND_IN = """#!/bin/sh
case "$*" in
    "-m venv --clear "*) mkdir -p "$4/bin" && cp "$0" "$4/bin/python" && echo "venv $0" >>"$LOG" ;;
    "-P -m fjsp.experiment.yaml_files "*mine.yaml) echo checked >>"$LOG" ;;
    "-c "*immutables*) echo "$LACKS" ;;
    "-m pip install"*) case "$* $PYTHONPATH" in *--no-user*" ") ;; *) exit 1 ;; esac ;;
esac || exit
case "$*" in
    show-path) echo "$PYTHONPATH" ;;
    "-m pip install"*"[cpsat]"*) [ -z "$NO_WHEEL" ] ;;
    "-m pip install"*" -e "*) echo "$*" | sed 's/.* -e //' >>"$LOG" ;;
esac
"""


@pytest.fixture
def run(tmp_path):
    (project := tmp_path / "my project").mkdir()
    for name in ("run", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, project)
    (tools := tmp_path / "bin").mkdir()
    for name in ("python3", "snakemake", "fjsp", "pytest", "ruff", "jupyter"):
        (tools / name).write_text(STAND_IN)
        (tools / name).chmod(0o755)

    def run(*command, script=project / "run", **more):
        (log := tmp_path / "log").write_text("")
        env = {"PATH": f"{tools}{os.pathsep}{os.defpath}", "LOG": str(log), **more}
        done = subprocess.run([script, *command], env=env, capture_output=True, text=True)
        return done, log.read_text().replace(f"{tools}/", "").splitlines()

    run.tools = tools
    run.project = project
    return run


def test_each_command_installs_what_it_needs_once(run):
    assert run("fjsp", "solve", "benchmarks/slurm.txt")[1] == ["venv python3", "."]
    assert run("snakemake", "--cores", "8")[1] == [".[snakemake]"]
    assert run("snakemake", "analysis")[1] == []
    assert run("snakemake", "--profile", "config/slurm")[1] == [".[slurm]"]
    assert run("--with", "lint", "python", "-m", "pytest")[1] == [".[lint,test]"]
    assert run("jupyter", "lab")[1] == [".[workflow]"]


def test_a_users_algorithm_gets_the_analysis_libraries(run):
    assert run("fjsp", "solve", "K4", "--algorithm", "S5")[1][-1] == "."
    assert run("fjsp", "solve", "K4", "--algorithm", "mine.py:Mine")[1] == [".[snakemake]"]


def test_a_study_gets_the_workflows_libraries(run):
    assert run("fjsp", "study", "--cores", "2")[1][-1] == ".[snakemake]"


def test_a_config_is_checked_before_snakemake_reads_it(run):
    assert run("snakemake", "--configfile", "mine.yaml")[1][-1] == "checked"


def test_an_optional_package_without_a_wheel_stops_only_its_own_command(run):
    for _ in range(2):
        assert run("--with", "cpsat", "fjsp", NO_WHEEL="1")[0].returncode
        assert not run("snakemake", NO_WHEEL="1")[0].returncode


def test_an_interpreter_that_does_not_fit_is_passed_over_or_named(run):
    shutil.copy(run.tools / "python3", run.tools / "python3.13")
    pretend = "import sys; sys.version_info = (3, 10, 0); exec(sys.argv[2])"
    (run.tools / "python3").write_text(f"#!/bin/sh\nexec '{sys.executable}' -c '{pretend}' \"$@\"")
    done, log = run("fjsp", PYTHON="python3")
    assert "python3 is Python 3.10" in done.stderr and "3.11 to 3.14" in done.stderr and not log
    assert run("fjsp")[1][0] == "venv python3.13"


def test_python_3_14_is_accepted_and_without_a_compiler_one_command_is_named(run):
    pretend = "import sys; sys.version_info = (3, 14, 0); exec(sys.argv[2])"
    as_3_14 = f"case $2 in *platform*) exec '{sys.executable}' -c '{pretend}' \"$@\" ;; esac"
    (run.tools / "python3").write_text(STAND_IN.replace("\n", f"\n{as_3_14}\n", 1))
    assert run("fjsp", LACKS="gcc")[1] == ["venv python3", "."]  # the solver needs no compiler
    done, log = run("snakemake", LACKS="gcc")
    assert re.search("needs gcc. Run: (sudo|xcode)", done.stderr) and done.returncode and not log
    assert run("snakemake")[1] == [".[snakemake]"]


def test_a_link_to_the_checkout_or_to_the_script_uses_the_same_environment(run, tmp_path):
    run("fjsp")
    (tmp_path / "link").symlink_to(run.project)
    (tmp_path / "bin/go").symlink_to("../link/run")
    for script in ("link/run", "bin/go"):
        done, log = run("fjsp", script=tmp_path / script)
        assert (done.returncode, log) == (0, [])


def test_the_pins_come_before_a_users_pythonpath_which_pip_does_not_see(run):
    assert run("fjsp", PYTHONPATH="/mine", PIP_USER="yes")[1][-1] == "."
    (packages := run.project / ".venv/lib/python3.11/site-packages").mkdir(parents=True)
    path = run("python3", "show-path", PYTHONPATH="/mine")[0].stdout.strip().split(":")
    assert path[-2:] == [str(packages), "/mine"]


def test_a_users_own_environment_is_not_replaced(run):
    (run.project / ".venv/bin").mkdir(parents=True)
    done, log = run("fjsp")
    assert done.returncode and "not made by ./run" in done.stderr and not log


def test_naming_cpsat_under_run_asks_it_for_ortools(tmp_path, monkeypatch):
    (script := tmp_path / "run").write_text(f"#!/bin/sh\necho \"$@\" >'{tmp_path}/asked'")
    script.chmod(0o755)
    monkeypatch.setenv("FJSP_RUN", str(script))
    monkeypatch.setattr("importlib.util.find_spec", lambda _: None)
    with pytest.raises(fjsp.InputError, match="needs OR-Tools"):
        registry.resolve("CP-SAT")
    assert (tmp_path / "asked").read_text().startswith("--with cpsat ")


def test_the_files_that_name_versions_agree():
    pins = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", pin) for pin in pins)
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    least = re.search(r'min_version\("(.*)"\)', (ROOT / "Snakefile").read_text())[1]
    assert f"snakemake>={least}" in extras["snakemake"]
    assert " | ".join(extras) in (ROOT / "run").read_text()
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert conda == ["conda-forge::python>=3.11,<3.14", "conda-forge::pip"]
    assert pip["pip"][0] == "-c requirements.txt"
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == fjsp.__version__


@pytest.mark.long
def test_no_tests_id_depends_on_the_clock_or_the_process():
    def collected(hash_seed):
        command = [sys.executable, "-m", "pytest", "--long", "--collect-only", "-q", "-n0"]
        env = os.environ | {"PYTHONHASHSEED": hash_seed, "PYTEST_ADDOPTS": ""}
        done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
        return [line for line in done.stdout.splitlines() if "::" in line]

    first = collected("1")  # this takes seconds, so a workbook's time stamps differ in the next
    assert len(first) > 1000 and collected("2") == first
