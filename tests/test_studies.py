"""Configs and stored records."""

import hashlib
import json

import pytest
from conftest import ROOT

import fjsp
from fjsp.experiment import records
from fjsp.experiment.runs import run_grid
from fjsp.experiment.study import Study, load_study, paper_study, read_yaml

GOOD = "instances: [K1]\nalgorithms: [S1]\ntins: [100]\n"
K1 = fjsp.read("K1")
JOB = records.origin(K1, "S1", {"tins": [300], "runs": 3, "seed": 1, "settings": {"ties": "seeds"}})


def study_of(folder, text):
    (file := folder / "mine.yaml").write_text(text)
    return load_study(read_yaml(file), file)


@pytest.mark.parametrize(
    "text, message",
    [
        (GOOD + "run: 3\n", "line 4: unknown key 'run'; did you mean 'runs'"),
        (GOOD + "runs: 0\n", "line 4: runs"),
        (GOOD + "parameters:\n  tie: seeds\n", "line 5: .*did you mean 'ties'"),
        (GOOD + "parameters:\n  ga_population: -1\n", "line 5: ga_population must be"),
        (GOOD + "report: paper\n", "line 4: .*needs K1 to K5"),
        (GOOD + f"out: {ROOT}\n", "line 4: .*write over"),
        (GOOD + "name: ../..\n", "line 4: .*cannot be used as a name"),
        (GOOD.replace("S1", "S11"), "line 2: unknown algorithm 'S11'"),
        (GOOD.replace("S1", "S1, s1"), "line 2: two algorithms"),
        (GOOD.replace("S1", "'fjsp:Nothing'"), "line 2: .*no algorithm named 'Nothing'"),
        (GOOD.replace("K1", "K6"), "line 1: K6: cannot be read"),
        (GOOD.replace("K1", "K1, K1"), "line 1: two instances"),
        (GOOD.replace("K1", "{file: K1, tin: [5]}"), "line 1: .*did you mean 'tins'"),
        (GOOD.replace("K1", "{file: K1, name: =A1}"), "line 1: .*cannot be used as a name"),
        (GOOD.replace("tins: [100]\n", ""), "line 1: K1 has no `tins`"),
        ("instances: [K1]\n", "'algorithms' is a required"),
    ],
)
def test_a_bad_config_is_refused_with_its_line(tmp_path, text, message):
    with pytest.raises(fjsp.InputError, match=rf"mine\.yaml.*{message}"):
        study_of(tmp_path, text)


def test_only_the_papers_config_is_published(tmp_path):
    text = (ROOT / "config/paper.yaml").read_text()
    assert study_of(tmp_path, text).figures == "figures"
    changed = study_of(tmp_path, text.replace("runs: 20", "runs: 3"))
    assert changed.figures == "results/paper-changed/figures"
    assert study_of(tmp_path, text + f"out: {tmp_path}").figures == f"{tmp_path}/figures"
    assert study_of(tmp_path, GOOD).notebooks == "results/mine/notebooks/executed"


def test_a_study_survives_its_trip_to_the_notebooks():
    assert Study.from_dict(json.loads(json.dumps(paper_study().to_dict()))) == paper_study()


def test_the_brandimarte_config_matches_the_public_files(benchmarks):
    file = ROOT / "config/brandimarte.yaml"
    for name, problem in load_study(read_yaml(file), file).problems.items():
        data = (benchmarks / f"brandimarte/{name}.txt").read_bytes()
        assert problem.sha256 == hashlib.sha256(data).hexdigest()


@pytest.fixture
def stored(tmp_path):
    runs = run_grid(K1, "S1", fjsp.GA, [300], 3, 1)
    records.save(path := tmp_path / "runs.csv", runs, [JOB])
    return path, runs


def test_records_come_back_whole(stored):
    path, runs = stored
    loaded, jobs = records.load(path, [JOB])
    assert loaded.to_dict("records") == runs.to_dict("records") and jobs == [JOB]


@pytest.mark.parametrize(
    "suffix, damage, message",
    [
        (".csv", lambda text: text[:-20], "runs.csv: cut off"),
        (".csv", lambda text: "".join(text.splitlines(True)[:-1]), "runs.csv: cut off"),
        (".csv", lambda text: "a,b\n1,2\n", "runs.csv: cut off"),
        (".json", lambda text: text[:-20], "runs.json: cut off"),
        (".json", lambda text: "[]", "runs.json: cut off, or not a record"),
        (
            ".json",
            lambda text: text.replace('"format": 1', '"format": 2'),
            "runs.json: record format 2",
        ),
        (".json", lambda text: text.replace('"seed":1', '"seed":2'), "another study .other seed"),
        (".json", lambda text: text.replace("seeds", "parents"), "another study .other settings"),
    ],
)
def test_damaged_or_foreign_records_are_named(stored, suffix, damage, message):
    file = stored[0].with_suffix(suffix)
    file.write_text(damage(file.read_text()))
    with pytest.raises(fjsp.InputError, match=message):
        records.load(stored[0], [JOB])


def test_the_comparison_sees_a_single_changed_value(stored):
    _, runs = stored
    other = runs.iloc[:2].assign(diversity=[runs["diversity"][0], 0.123])
    assert records.compare(runs, runs) == "3 of 3 fresh runs equal the reference."
    assert records.compare(runs, other).startswith(
        "1 of 3 fresh runs equal the reference; 1 differ;"
    )
