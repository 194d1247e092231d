"""Each block of Python and of YAML in the manual runs, from the manual's own text."""

import os
import re
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from nbformat.v4 import new_code_cell, new_notebook
from project_copy import snakemake

pytestmark = [pytest.mark.slow, pytest.mark.long]
PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def in_manual(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks(page.read_text(), language), start=1)
        if block not in NOTEBOOK_CELLS
    ]


ADDING = (ROOT / "docs/workflow.md").read_text().partition("## Adding a notebook")[2]
NOTEBOOK_CELLS = blocks(ADDING.partition("\n## ")[0], "python")


@pytest.mark.parametrize("code", in_manual("python"))
def test_a_block_of_python_runs(project, code):
    env = os.environ | {"PYTHONPATH": str(project / "src")}
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_example_of_adding_a_notebook_runs_in_the_workflow(project):
    parameters, code = NOTEBOOK_CELLS
    cells = [new_code_cell(parameters, metadata={"tags": ["parameters"]}), new_code_cell(code)]
    nbformat.write(new_notebook(cells=cells), project / "notebooks/mine.ipynb")
    snakemake(project, "analysis", "--until", "notebook_mine")
    assert len(pd.read_csv(project / "figures/worst.csv")) == 7
    assert (project / "figures/spread.png").exists()


@pytest.mark.parametrize("text", in_manual("yaml"))
def test_a_config_runs_on_a_tiny_budget(project, text, tmp_path):
    config = {"instances": ["K1"], "runs": 1} | yaml.safe_load(text)
    is_timed = "time_limits" in config
    config |= {"time_limits": [0.2]} if is_timed else {"tins": [200]}
    config |= {"runs": 1, "run_notebooks": False, "out": str(tmp_path)}
    if "tuning" in config:
        config["tuning"]["runs"] = 10
    (project / "config/example/manual.yaml").write_text(yaml.dump(config))
    table = tmp_path / ("timed.csv" if is_timed else "runs.csv")
    snakemake(project, table, "--configfile", "config/example/manual.yaml")
    assert pd.read_csv(table)["algorithm"].nunique() >= len(config["algorithms"])
