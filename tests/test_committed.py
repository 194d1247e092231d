"""What is committed agrees with the code, and with itself."""

import json
import re
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import fjsp
from fjsp.analysis import claims, fits, own_figures
from fjsp.analysis.calibration import profile
from fjsp.analysis.indexes import indexes
from fjsp.analysis.race import standings
from fjsp.analysis.repeats import pooled, with_repeats
from fjsp.analysis.results import REFERENCE, Results, instances_of, open_followup, origins
from fjsp.analysis.rules import NO, YES
from fjsp.analysis.synthetic import write_paper
from fjsp.experiment import records
from fjsp.experiment.config import paper_study, read_yaml
from fjsp.experiment.runs import run_once
from fjsp.registry import resolve

STUDY = paper_study()
INSTANCES = instances_of(STUDY)
STATED = claims.load_claims(ROOT / "data/claims.yaml")
EXECUTED = ROOT / "notebooks/executed"


@pytest.fixture(scope="module")
def reference():
    return records.load(ROOT / REFERENCE, origins(STUDY, INSTANCES))[0]


@pytest.fixture(scope="module")
def judged(reference):
    optima = {name: problem.best_known for name, problem in STUDY.problems.items()}
    return with_repeats(Results(STUDY, INSTANCES, optima, reference, "", REFERENCE))


def test_the_instances_have_the_papers_sizes():
    sizes = [(len(i.jobs), len(i.machine_labels), len(i.operations)) for i in INSTANCES.values()]
    assert sizes == [(4, 5, 12), (8, 8, 27), (10, 7, 29), (10, 10, 30), (15, 10, 56)]


def test_a_sample_of_the_reference_is_recomputed(reference):
    assert len(reference) == (7 + 3 * 14 + 9) * 7 * 20
    sample = reference.groupby(["instance", "algorithm"]).sample(2, random_state=0)
    for row in sample.to_dict("records"):
        name, key = row["algorithm"], (row["tin"], row["run"], STUDY.seed, STUDY.parameters)
        assert run_once(INSTANCES[row["instance"]], name, resolve(name), *key) == row


def test_figure_4_and_the_ledger_come_from_the_reference(reference, judged):
    figure = pd.read_csv(ROOT / "figures/figure_04.csv")
    pd.testing.assert_frame_equal(figure, indexes(reference)[figure.columns], atol=1e-6)
    ledger = claims.ledger(claims.judge(judged, STATED), STATED)
    pd.testing.assert_frame_equal(pd.read_csv(ROOT / "figures/claims.csv"), ledger)


def test_the_readme_shows_the_ledger():
    ledger, readme = pd.read_csv(ROOT / "figures/claims.csv"), (ROOT / "README.md").read_text()
    shares = fits.claim_shares(verdicts := pd.read_csv(ROOT / "figures/fit_verdicts.csv"))
    sums = verdicts.groupby(verdicts["fit"].str.partition("-")[0])[["holding", "checks"]].sum()
    holding = sums["holding"] / sums["checks"]
    assert f"held-out instance, {holding['without']:.0%} hold" in readme
    assert f"without any fit, {holding['none']:.0%} of all checks" in readme
    assert claims.outcome_table(ledger) in readme
    assert claims.conclusions_table(ledger, shares, own_figures.support(STATED)) in readme


def test_the_readme_quotes_the_race():
    table = standings(pd.read_csv(ROOT / "figures/extensions_race.csv"))
    gaps = table[table["instance"].str.startswith("mk")].groupby("algorithm")["gap"].mean()
    readme = (ROOT / "README.md").read_text()
    assert f"within {gaps['S9']:.1f}%" in readme and f"is at {gaps['CP-SAT']:.1f}%" in readme


def test_the_config_and_the_defaults_hold_the_first_calibrations_choice():
    frozen = read_yaml(ROOT / "config/paper.yaml")["parameters"]
    assert frozen == asdict(fjsp.Parameters())
    chosen = profile(open_followup("calibration_trials")[0]).query("chosen")
    assert len(chosen) == 9
    assert all(frozen[row.parameter] == row.value for row in chosen.itertuples())


def test_a_sample_of_the_repeats_is_recomputed():
    repeats = pd.read_csv(ROOT / "figures/repeats.csv")
    assert repeats.groupby("seed").size().to_dict() == dict.fromkeys(range(2019, 2023), 8120)
    for row in repeats.groupby(["seed", "algorithm"]).sample(1, random_state=0).to_dict("records"):
        name, key = row["algorithm"], (row["tin"], row["run"], row.pop("seed"), STUDY.parameters)
        again = run_once(INSTANCES[row["instance"]], name, resolve(name), *key)
        assert {column: again[column] for column in row} == pytest.approx(row, abs=1e-4)


def test_a_true_paper_passes_the_rules_and_no_verdict_swings_with_the_seed(judged):
    own = pd.read_csv(ROOT / "figures/own_papers.csv")
    assert own["seed"].nunique() == 5 and (own["verdict"] == YES).mean() >= 0.9
    paper = write_paper(judged[judged["seed"] == 2018], STATED, np.random.default_rng(2018))
    again = claims.judge(pooled(judged[judged["seed"] != 2018]), paper)
    assert list(again["measured"]) == list(own.loc[own["seed"] == 2018, "measured"])

    checks = pd.read_csv(ROOT / "figures/sensitivity_probes.csv").query("setting != 'baseline'")
    ledgers = pd.concat(claims.ledger(seed, STATED) for _, seed in checks.groupby("setting"))
    assert len(ledgers) == 5 * 21
    assert not [key for key, seen in ledgers.groupby("id")["verdict"] if {YES, NO} <= set(seen)]


def test_conda_gets_the_same_versions():
    pins = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", pin) for pin in pins)
    dependencies = read_yaml(ROOT / "environment.yml")["dependencies"]
    assert dependencies[-1] == {"pip": ["-r requirements.txt", "-e ."]}
    named = [entry.split("=") for entry in dependencies[2:-1]]
    assert len(named) >= 6 and all(f"{name}=={version}" in pins for name, version in named)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda p: p.stem)
def test_a_source_notebook_has_no_outputs_and_its_executed_copy_is_current(path):
    cells = json.loads(path.read_text())["cells"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)
    if path.stem == "timed":
        return  # only users' studies run it
    copy = EXECUTED / ("runs/K1-S1.ipynb" if path.stem == "run" else path.name)
    copy = EXECUTED / "brandimarte.ipynb" if path.stem == "study" else copy
    executed = json.loads(copy.read_text())["cells"]
    own = [c for c in executed if "injected-parameters" not in c["metadata"].get("tags", [])]
    if path.stem == "study":  # its runs are not committed, and the declarations do not affect it
        own[1] = cells[1]
    assert [cell["source"] for cell in own] == [cell["source"] for cell in cells]


def test_executed_notebooks_are_small_and_tidy():
    paths = list(EXECUTED.rglob("*.ipynb"))
    assert len(paths) == 35 + 9 and sum(path.stat().st_size for path in paths) < 15e6
    for path in paths:
        text = re.sub(r'"image/png": ".*"', "", path.read_text())
        assert not re.search(
            r"Warning|\"stderr|\d\d:\d\d:\d\d|0x[0-9a-f]{8}|site-packages", text
        ), path
        assert not re.search(r"[\s\"'(]/(home|root|tmp|work|Users)/", text), path


def test_links_in_the_docs_lead_somewhere():
    for page in [
        ROOT / "README.md",
        ROOT / "data/README.md",
        EXECUTED / "README.md",
        *ROOT.glob("docs/*.md"),
    ]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)
