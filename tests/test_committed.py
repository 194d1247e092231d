"""What is committed agrees with the code, and with itself."""

import json
import re
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from conftest import NOTEBOOKS, ROOT

import fjsp
from fjsp.analysis.indexes import indexes
from fjsp.analysis.results import instances_of, open_followup, open_stored
from fjsp.experiment.config import load_study, paper_study, read_yaml
from fjsp.experiment.runs import run_once
from fjsp.registry import resolve
from fjsp.released.retired import profile
from fjsp.replication import chance_level as chance
from fjsp.replication import claims, conclusions
from fjsp.replication import verdict_text as verdict
from fjsp.replication.added_experiments import diversity_index
from fjsp.replication.answers import answer
from fjsp.replication.repeated_seeds import pooled, with_repeats
from fjsp.replication.rules import NO, YES
from fjsp.replication.synthetic_papers import write_paper

STUDY = paper_study()
INSTANCES = instances_of(STUDY)
STATED = claims.load_claims("data/claims.yaml")
EXECUTED = ROOT / "notebooks/executed"


@pytest.fixture(scope="module")
def answers():
    return answer(open_stored("inferred"), STATED, with_text=True)


@pytest.fixture(scope="module")
def judged():
    return with_repeats(open_stored("literal"))


def with_index_claim(answers):
    measures, _ = open_followup("diversity_measures")
    return answers._replace(claims=diversity_index.with_claim_on_index(answers.claims, measures))


def test_the_instances_have_the_papers_sizes():
    sizes = [(len(i.jobs), len(i.machine_labels), len(i.operations)) for i in INSTANCES.values()]
    assert sizes == [(4, 5, 12), (8, 8, 27), (10, 7, 29), (10, 10, 30), (15, 10, 56)]


@pytest.mark.parametrize(
    "reading, config", [("inferred", "paper"), ("literal", "literal"), ("text", "text")]
)
def test_a_sample_of_each_readings_runs_is_recomputed_from_its_config(reading, config):
    file, runs = ROOT / f"config/{config}.yaml", open_stored(reading).runs
    study, runs = load_study(read_yaml(file), file), runs.drop(columns=["target", "success", "gap"])
    assert study.parameters == fjsp.Parameters.named(reading)
    assert study.problems == STUDY.problems and len(runs) == (7 + 3 * 14 + 9) * 7 * 20
    for row in runs.groupby(["instance", "algorithm"]).sample(1, random_state=0).to_dict("records"):
        name, key = row["algorithm"], (row["tin"], row["run"], study.seed, study.parameters)
        assert run_once(INSTANCES[row["instance"]], name, resolve(name), *key) == row


@pytest.mark.long
def test_figure_4_and_the_ledger_come_from_the_committed_runs(answers):
    figure, points = (
        pd.read_csv(ROOT / "figures/figure_04.csv"),
        indexes(open_stored("inferred").runs),
    )
    pd.testing.assert_frame_equal(figure, points[figure.columns], atol=1e-6)
    ledger = pd.read_csv(ROOT / "figures/report/claims.csv", dtype={"section": str})
    pd.testing.assert_frame_equal(ledger, answers.claims.drop(columns="share_holds"))


@pytest.mark.long
def test_the_table_of_conclusions_comes_from_the_committed_runs(answers):
    ranks = pd.read_csv(ROOT / "figures/report/ranks.csv")
    table = conclusions.table(with_index_claim(answers).claims, ranks)
    assert (ROOT / "figures/report/verdict.md").read_text().startswith(table)


@pytest.mark.long
def test_the_first_answer_is_the_figures_and_the_held_out_one_has_runs_of_its_own(answers):
    checks, runs = answers.checks, open_stored("inferred").runs
    assert list(checks["measured"]) == list(claims.judge(runs, STATED)["measured"])
    assert ((checks["held_out_verdict"] == "not tested") == (checks["id"] == "C1")).all()

    choices = pd.read_csv(ROOT / "data/inference/fit_choices.csv", index_col="fit").drop(
        columns="points"
    )
    readings = {fit: fjsp.Parameters(**row) for fit, row in choices.to_dict("index").items()}
    assert readings["paper"] == fjsp.Parameters.named("inferred")
    for reading in readings.values():
        assert reading.distance_max > reading.distance_min
    for table in ("held_out", "more_seeds"):
        points = pd.read_csv(ROOT / f"data/inference/{table}.csv").groupby(
            ["instance", "algorithm"]
        )
        for row in points.sample(1, random_state=0).to_dict("records"):
            fit = f"without-{row['instance']}" if table == "held_out" else "paper"
            name, key = row["algorithm"], (row["tin"], row["run"], row.pop("seed"), readings[fit])
            again = run_once(INSTANCES[row["instance"]], name, resolve(name), *key)
            assert {column: again[column] for column in row} == pytest.approx(row, abs=1e-4)


@pytest.mark.long
def test_the_stored_chance_levels_are_recomputed(answers, monkeypatch):
    monkeypatch.setattr(chance, "PAPERS", 2)
    stored = open_followup("chance")[0].query("shuffle <= 2")
    for kind, own in stored.groupby("runs"):
        again = chance.shuffled(answers.runs[kind], STATED)
        pd.testing.assert_frame_equal(again, own[again.columns].reset_index(drop=True))


def test_a_small_budget_leaves_claims_untested_and_the_changes_are_named():
    runs = open_stored("inferred").runs.query("tin <= 100_000")
    checks = claims.judge(runs, [claim for claim in STATED if claim["id"] in ("C1", "C5")])
    assert list(checks["tested"]) == list(checks["id"] == "C1")
    assert set(checks.query("id == 'C5'")["measured"]) == {"K5: it needs a TIN of 1M"}

    file = ROOT / "config/example/table-2.yaml"
    changes = verdict.changes(load_study(read_yaml(file) | {"runs": 5}, file))
    assert "| `runs` | 20 | 5 |" in changes and "`seed`" not in changes
    assert f"| `weeds_max` | {STUDY.parameters.weeds_max} | 100 |" in changes
    assert not verdict.changes(STUDY)


def test_the_defaults_hold_the_first_calibrations_choice():
    frozen = asdict(fjsp.Parameters())
    chosen = profile(open_followup("calibration_trials")[0]).query("chosen")
    assert len(chosen) == 9
    assert all(frozen[row.parameter] == row.value for row in chosen.itertuples())


@pytest.mark.long
@pytest.mark.parametrize(
    "table, parameters, seeds",
    [
        ("repeats", fjsp.Parameters(), dict.fromkeys(range(2019, 2023), 8120)),
        ("text_repeats", fjsp.Parameters.named("text"), dict.fromkeys(range(2019, 2023), 8120)),
        (
            "inferred_crossed",
            fjsp.Parameters.named("inferred", elite_protected=False),
            dict.fromkeys(range(2018, 2021), 4640),
        ),
    ],
)
def test_a_sample_of_the_repeats_is_recomputed(table, parameters, seeds):
    repeats = pd.read_csv(ROOT / f"data/inference/{table}.csv")
    assert repeats.groupby("seed").size().to_dict() == seeds
    for row in repeats.groupby(["seed", "algorithm"]).sample(1, random_state=0).to_dict("records"):
        name, key = row["algorithm"], (row["tin"], row["run"], row.pop("seed"), parameters)
        again = run_once(INSTANCES[row["instance"]], name, resolve(name), *key)
        assert {column: again[column] for column in row} == pytest.approx(row, abs=1e-4)


@pytest.mark.long
def test_a_true_paper_is_rarely_ruled_out_and_no_verdict_swings_with_the_seed(judged):
    own = pd.read_csv(ROOT / "data/inference/own_papers.csv")
    assert own["seed"].nunique() == 5 and (own["verdict"] == NO).mean() <= 0.02
    # The aim is that 90% are seen. The notebook has to say whether it is met.
    share_seen = (own["verdict"] == YES).mean()
    notebook = (EXECUTED / "beyond/sensitivity.ipynb").read_text()
    assert f"{share_seen:.0%}" in notebook and ("miss our aim" in notebook) == (share_seen < 0.9)
    paper = write_paper(judged[judged["seed"] == 2018], STATED, np.random.default_rng(2018))
    again = claims.judge(pooled(judged[judged["seed"] != 2018]), paper)
    assert list(again["measured"]) == list(own.loc[own["seed"] == 2018, "measured"])

    checks = pd.read_csv(ROOT / "data/inference/sensitivity_probes.csv").query(
        "setting != 'baseline'"
    )
    ledgers = pd.concat(claims.ledger(seed, STATED) for _, seed in checks.groupby("setting"))
    assert len(ledgers) == 5 * 21
    assert not [key for key, seen in ledgers.groupby("id")["verdict"] if {YES, NO} <= set(seen)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda p: p.stem)
def test_a_source_notebook_has_no_outputs_and_its_executed_copy_is_current(path):
    cells = json.loads(path.read_text())["cells"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)
    if path.stem in ("study", "timed", "tuned", "rivals"):
        return  # only other studies run it, whose runs are not committed
    copies = {"run": "runs/K1-S1.ipynb"}
    copy = EXECUTED / copies.get(path.stem, path.relative_to(EXECUTED.parent))
    executed = json.loads(copy.read_text())["cells"]
    assert _content(executed) == _content(cells)
    assert sum("parameters" in "".join(c["metadata"].get("tags", [])) for c in executed) == 1


def _content(cells):
    """Without what the workflow adds or rewrites: cells of its own, parameters and links."""
    own = [c for c in cells if not {"added", "parameters"} & set(c["metadata"].get("tags", []))]
    return [re.sub(r"\]\([^)]*\)", "]", "".join(cell["source"])) for cell in own]


def test_the_report_gives_its_outcome_first():
    outcome = json.loads((EXECUTED / "report.ipynb").read_text())["cells"][2]["outputs"][0]
    abstract = (ROOT / "figures/report/verdict.md").read_text().strip()
    assert "".join(outcome["data"]["text/markdown"]) == abstract


def test_executed_notebooks_are_small_and_tidy():
    paths = list(EXECUTED.rglob("*.ipynb"))
    assert len(paths) == 35 + 13 and sum(path.stat().st_size for path in paths) < 15e6
    for path in paths:
        text = re.sub(r'"image/png": ".*"', "", path.read_text())
        assert not re.search(
            r"Warning|\"stderr|\d\d:\d\d:\d\d|0x[0-9a-f]{8}|site-packages", text
        ), path
        assert not re.search(r"[\s\"'(]/(home|root|tmp|work|Users)/", text), path


def test_links_in_the_docs_and_notebooks_lead_somewhere():
    for page in [
        ROOT / "README.md",
        ROOT / "data/README.md",
        EXECUTED / "README.md",
        ROOT / "figures/README.md",
        *ROOT.glob("docs/*.md"),
        *NOTEBOOKS,
        *EXECUTED.rglob("*.ipynb"),
    ]:
        text = page.read_text()
        if page.suffix == ".ipynb":
            cells = json.loads(text)["cells"]
            text = "".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            file = page.parent / target if target else page
            assert file.exists(), (page, target)
            if page.is_relative_to(EXECUTED) and file.suffix == ".ipynb":
                is_its_source = file.stem == ("run" if page.parent.name == "runs" else page.stem)
                assert is_its_source or file.resolve().is_relative_to(EXECUTED), (page, target)
            if anchor and file.suffix == ".md":
                headings = re.findall(r"(?m)^#+ (.*)", file.read_text().lower())
                anchors = [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
                assert anchor in anchors, (page, target, anchor)
