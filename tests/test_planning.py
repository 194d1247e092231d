"""How the workflow plans its jobs, and its helpers. No Snakemake runs here."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from conftest import ROOT

from fjsp.launcher import split_config
from workflow.planning.command_line import requested_targets


@pytest.mark.parametrize(
    "command, targets",
    [
        ("--cores 8", ["all"]),
        ("--cores 8 analysis", ["analysis"]),
        ("analysis -q rules all -c 2", ["analysis"]),
        ("--quiet rules -- analysis all", ["analysis", "all"]),
        ("--omit-from analysis structures", ["all"]),
        ("--config name=race --configfile race", ["all"]),
        ("--forcerun race", ["all", "race"]),
        ("records", ["best_known"]),
    ],
)
def test_the_targets_are_those_that_snakemake_will_make(command, targets):
    assert requested_targets(command.split()) == targets


@pytest.mark.parametrize(
    "command, config, rest",
    [
        ("pilot.yaml --cores 8", "pilot.yaml", "--cores 8"),
        ("--cores 8 -n pilot.yml analysis", "pilot.yml", "--cores 8 -n analysis"),
        ("pilot.json", "pilot.json", ""),
        ("--cores 8 results/paper/runs.json", None, "--cores 8 results/paper/runs.json"),
        ("--configfile a.yaml c.yaml --config extends=b.yaml", None, None),
    ],
)
def test_the_launcher_tells_the_config_from_snakemakes_arguments(command, config, rest):
    rest = command if rest is None else rest
    assert split_config(command.split()) == (config and Path(config), rest.split())


def run_script(name, *arguments):
    command = [sys.executable, "-m", f"workflow.scripts.{name}", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def execute(folder, code):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), folder / "a")
    files = ["--source", folder / "a", "--executed", folder / "b.ipynb", "--log", folder / "c.log"]
    return run_script("execute_notebook", *files)


def test_a_kernel_uses_no_port_and_has_the_thread_that_it_is_told_to_wait_for(tmp_path):
    code = """
from ipykernel.connect import get_connection_info
assert get_connection_info(unpack=True)["transport"] == "ipc"
assert get_ipython().kernel.control_thread.is_alive()
"""
    done = execute(tmp_path, code)
    assert (done.returncode, done.stderr) == (0, "") and (tmp_path / "b.ipynb").exists()


@pytest.mark.long
def test_a_kernel_that_dies_is_reported_without_a_traceback(tmp_path):
    done = execute(tmp_path, "import os; os._exit(1)")
    assert done.returncode and "killed, or it crashed" in done.stderr
    assert "Traceback" not in done.stderr and not (tmp_path / "b.ipynb").exists()


def test_jsonschema_works_in_a_script_without_its_slow_optional_grammar():
    code = (
        "import sys, workflow.scripts, jsonschema; jsonschema.validate(1, {'type': 'integer'});"
        "assert 'lark' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_the_readme_takes_a_new_answer_and_keeps_the_rest(tmp_path):
    readme, answer = tmp_path / "README.md", tmp_path / "answer.md"
    original = (ROOT / "README.md").read_text()
    readme.write_text(original)
    for text in ("No, \\1.\n", (ROOT / "figures/report/verdict.md").read_text()):
        answer.write_text(text)
        run_script("update_readme", "--answer", answer, "--readme", readme)
        assert f"-->\n\n{text.splitlines()[0]}\n" in readme.read_text()
    assert readme.read_text() == original
