"""A user's study gives no wrong number, names what fails, and says how far it has come."""

import random
import re
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import fjsp
from fjsp.analysis.results import open_results
from fjsp.experiment import progress
from fjsp.experiment.config import load_study, read_yaml
from fjsp.experiment.config_overrides import with_schema_types
from fjsp.experiment.runs import best_schedule, run_job
from fjsp.formats.schedules.verify import verify
from workflow.planning import ownership
from workflow.planning.search_jobs import SearchJobs

K1 = fjsp.read("K1")
JOB = {"tins": [1000], "runs": 4, "seed": 1, "settings": {}}
SMALL = "instances: [K1]\nalgorithms: [S1]\ntins: [10]\n"
GA_OF_SIZE = "    return run.start(fjsp.with_parameters(fjsp.GA, ga_population=size))\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def study_of(file):
    return load_study(read_yaml(file), file)


def evaluations(spec):
    return run_job(K1, "A", spec, JOB)[0]["evaluations"].tolist()


@pytest.mark.parametrize(
    "helper, at_the_top, in_the_function",
    [
        ("operators.py", "from operators import SIZE", "pass"),
        ("operators.py", "", "from operators import SIZE"),
        ("tools/sizes.py", "", "from tools.sizes import SIZE"),
    ],
)
def test_each_folders_algorithm_gets_its_own_helper(
    tmp_path, monkeypatch, helper, at_the_top, in_the_function
):
    monkeypatch.syspath_prepend(tmp_path)  # as in a notebook
    code = f"import fjsp\n{at_the_top}\ndef A(run):\n    {in_the_function}\n    size = SIZE\n"
    sizes = {".": 60, "v1": 30, "v2": 70}
    for folder, size in sizes.items():
        write(tmp_path / folder, {"search.py": code + GA_OF_SIZE, helper: f"SIZE = {size}"})
    for folder in ("v1", "v2", ".", "v1"):
        whole_generations = 1000 // sizes[folder] * sizes[folder]
        assert evaluations(f"{folder}/search.py:A") == [whole_generations] * 4


def test_no_batch_has_the_code_of_two_folders(tmp_path):
    code = "import fjsp\nA = B = C = fjsp.GA\n"
    algorithms = "[S1, 'v1/a.py:A', S2, 'v1/a.py:B', 'v2/a.py:C', S3]\nrun_notebooks: false"
    write(tmp_path, {"v1/a.py": code, "v2/a.py": code, "a.yaml": SMALL.replace("[S1]", algorithms)})
    batches = SearchJobs(study_of(tmp_path / "a.yaml")).batches.values()
    assert [batch.algorithms for batch in batches] == [["S1", "A", "S2", "B"], ["C", "S3"]]


@pytest.mark.parametrize(
    "draw",
    [
        "np.random.randint(100, 400)",
        "random.randint(100, 400)",
        "numba.njit(lambda: np.random.randint(100, 400))()",
    ],
)
def test_the_global_generators_follow_each_runs_seed(tmp_path, draw):
    code = f"import random, fjsp, numba, numpy as np\ndef A(run):\n    size = {draw}\n"
    write(tmp_path, {"mine.py": code + GA_OF_SIZE})
    first = evaluations("mine.py:A")
    random.seed(5)
    np.random.seed(5)
    assert evaluations("mine.py:A") == first and len(set(first)) > 1
    # The caller's own streams go on as if nothing had run.
    assert random.random() == random.Random(5).random()
    assert np.random.rand() == np.random.RandomState(5).rand()


@pytest.mark.parametrize("budget", [{"tins": [300]}, {"time_limits": [0.01], "workers": 1}])
def test_a_failed_run_is_named_with_a_line_that_repeats_it(tmp_path, budget):
    code = """
import fjsp, random
def A(run, limit=0):
    draws = (run.rng.random(), random.random(), run.parameters.islands)
    if draws[0] < limit:
        raise IndexError(draws)
    return run.start(fjsp.GA)
"""
    write(tmp_path, {"it's/mine.py": code, "shop.csv": "Työ,machine,time\na,m,1\n"})
    instance = fjsp.read("shop.csv", columns="job=Työ")
    job = budget | {"runs": 99, "seed": 1, "settings": {"limit": 0.1, "islands": 4}}
    with pytest.raises(IndexError) as failure:
        run_job(instance, "my A", "it's/mine.py:A", job, file="shop.csv", columns="job=Työ")
    sentence, line = failure.value.__notes__[0].split("\n")
    assert re.search(r"run \d+ of my A on shop at a (TIN of 300|time limit of 0.01 s)", sentence)
    with pytest.raises(IndexError) as again:
        exec(line)
    assert again.value.args == failure.value.args


def test_progress_comes_ever_more_rarely_and_also_within_one_run(tmp_path, monkeypatch, capsys):
    run_job(K1, "S1", "S1", JOB)
    assert not capsys.readouterr().err
    monkeypatch.setattr(progress, "FIRST_PAUSE_SECONDS", 0.02)
    start = time.monotonic()
    run_job(K1, "S1", "S1", {"time_limits": [1.0], "runs": 1, "seed": 1, "settings": {}})
    most_lines = np.log2((time.monotonic() - start) / 0.02 + 1)
    shares = re.findall(r"S1 on K1: (\d+)% done, about \d+ s left\n", capsys.readouterr().err)
    assert 1 <= len(shares) <= most_lines


@pytest.mark.parametrize(
    "share, seconds, words",
    [
        (0.25, 10, "25% done, about 30 s left"),
        (0.2, 60, "20% done, about 4 min left"),
        (0.01, 100, "1% done, about 2.8 h left"),
        (0, 5, "nothing done after 5 s"),
    ],
)
def test_the_time_left_follows_from_the_pace(share, seconds, words):
    assert progress.describe_progress(share, seconds) == words


def claim_folder(file, outputs=(), to_keep=()):
    study = study_of(file)
    ownership.refuse_folder_of_another_config(study, file, read_yaml(file))
    ownership.take_over_folder(study, file, outputs, to_keep)


def test_a_second_config_of_the_same_name_is_refused_while_the_first_exists(tmp_path):
    write(tmp_path, {"a/study.yaml": SMALL, "b/study.yaml": SMALL})
    first, second = tmp_path / "a/study.yaml", tmp_path / "b/study.yaml"
    claim_folder(first)
    claim_folder(first)
    with pytest.raises(fjsp.InputError, match="b/study.yaml: results/study .* a/study.yaml"):
        claim_folder(second)
    with pytest.raises(fjsp.InputError, match="paper.yaml: results/study .* a/study.yaml"):
        ownership.refuse_folder_of_another_config(study_of(first), None, {"name": "study"})
    first.write_text(SMALL + "name: other")
    claim_folder(second)


def test_configs_that_state_the_same_name_share_its_folder_with_a_note(tmp_path, capsys):
    write(tmp_path, dict.fromkeys(["a.yaml", "b.yaml"], SMALL + "name: shared"))
    claim_folder(tmp_path / "a.yaml")
    claim_folder(tmp_path / "b.yaml")
    assert "b.yaml: results/shared holds the results of a.yaml" in capsys.readouterr().err


def test_only_recorded_outputs_of_the_study_itself_are_deleted(tmp_path):
    kept, outdated, read, users = (f"results/a/figures/{name}.csv" for name in "abcd")
    of_another_study = "results/b/figures/b.csv"
    files = [kept, outdated, read, users, of_another_study]
    write(tmp_path, {"a.yaml": SMALL} | dict.fromkeys(files, ""))
    claim_folder(tmp_path / "a.yaml", [kept, outdated, read, of_another_study])
    claim_folder(tmp_path / "a.yaml", [kept], to_keep=[read])
    assert [file for file in files if not (tmp_path / file).exists()] == [outdated]


@pytest.mark.long
def test_timed_runs_have_a_best_schedule_that_passes_the_check(tmp_path):
    study_file = ROOT / "tests/released/stored-variants/study.json"
    parts = [open_results(str(study_file), timed) for timed in (False, True)]
    script = [sys.executable, "-m", "workflow.scripts.write_best_schedules"]
    subprocess.run([*script, "--study", study_file, "--folder", tmp_path], cwd=ROOT, check=True)
    for name, instance in parts[1].instances.items():
        best = [part.runs.groupby("instance")["makespan"].min()[name] for part in parts]
        assert best_schedule(instance, parts[1].runs)[1].makespan == best[1]
        assert float(verify(instance, tmp_path / f"{name}.csv")) == min(best)
        assert (tmp_path / f"{name}.png").exists()
    with pytest.raises(fjsp.InputError, match="none of these runs has a schedule"):
        best_schedule(instance, parts[1].runs.assign(makespan=pd.NA))


def test_values_from_the_command_line_get_the_schemas_types():
    as_snakemake_gives_them = {
        "name": 2024,
        "tins": "null",
        "run_notebooks": "false",
        "tuning": {"instances": [{"file": "10", "tins": ["1e3"]}], "runs": "50"},
        "instances": ["01", {"file": "K1", "name": "007", "best_known": "11.5"}],
        "algorithms": [
            {"algorithm": "S1", "name": "1", "tune": "true", "parameters": {"ties": "seeds"}},
            {"algorithm": "S2", "tune": {"a": {"low": "1", "high": "2.5"}, "b": ["1", "x"]}},
        ],
        "runs": "many",
    }
    assert with_schema_types(as_snakemake_gives_them) == {
        "name": "2024",
        "tins": None,
        "run_notebooks": False,
        "tuning": {"instances": [{"file": "10", "tins": [1000]}], "runs": 50},
        "instances": ["01", {"file": "K1", "name": "007", "best_known": 11.5}],
        "algorithms": [
            {"algorithm": "S1", "name": "1", "tune": True, "parameters": {"ties": "seeds"}},
            {"algorithm": "S2", "tune": {"a": {"low": 1, "high": 2.5}, "b": [1, "x"]}},
        ],
        "runs": "many",
    }
    typed = ["name=1.10", "runs=010"]
    assert with_schema_types({"name": 1.1, "runs": 10}, typed) == {"name": "1.10", "runs": 10}


def test_a_script_that_needs_arguments_is_told_where_its_script_belongs(tmp_path):
    code = "import argparse\np = argparse.ArgumentParser()\np.add_argument('file')\np.parse_args()"
    write(tmp_path, {"script.py": code})
    with pytest.raises(fjsp.InputError, match="script.py, line 4: .*__main__"):
        fjsp.solve("K1", f"{tmp_path}/script.py:Mine", tin=10)


def test_a_users_file_among_the_outputs_is_refused_but_a_listed_one_is_not(tmp_path):
    listed, users = (f"results/a/figures/{name}.csv" for name in "ab")
    write(tmp_path, {"a.yaml": SMALL})
    claim_folder(tmp_path / "a.yaml", [listed])
    write(tmp_path, {listed: "", users: ""})
    study = study_of(tmp_path / "a.yaml")
    ownership.refuse_to_overwrite_users_files(study, [listed])
    with pytest.raises(fjsp.InputError, match="figures/b.csv: the study would write over"):
        ownership.refuse_to_overwrite_users_files(study, [listed, users])
