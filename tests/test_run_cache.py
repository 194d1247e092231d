"""Finished runs are kept and reused, and a stale or damaged one is never served. No workflow."""

import random
import sys
from pathlib import Path

import pandas as pd
import pytest

import fjsp
from fjsp.experiment.run_cache import CacheAccess, RunCache, change_time
from fjsp.experiment.runs import run_job
from fjsp.experiment.tuning import tune
from workflow.job_cache import computed_runs
from workflow.planning import code_files

K1 = fjsp.read("K1")
JOB = {"tins": [300], "runs": 3, "seed": 1, "settings": {}}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def cache_of(spec, code="a", recompute=False, files=()):
    access = CacheAccess(
        folder="cache",
        spec=spec,
        code_digest=code,
        change_times={file: change_time(file) for file in files},
        recompute=recompute,
        tally_file="logs/computed/job.jsonl",
    )
    return RunCache(access)


def computed_by(job, spec="S5", instance=K1, **options):
    """Return how many runs a job computes, having checked them against a job without a cache."""
    before = len(computed_runs("."))
    runs, origin = run_job(instance, "mine", spec, job, cache=cache_of(spec, **options))
    clean_runs, clean_origin = run_job(instance, "mine", spec, job)
    pd.testing.assert_frame_equal(runs.drop(columns="seconds"), clean_runs.drop(columns="seconds"))
    assert origin == clean_origin
    return len(computed_runs(".")) - before


@pytest.mark.parametrize("seed", range(3))
def test_after_any_edits_a_job_computes_just_what_is_new_and_equals_a_clean_one(seed):
    rng = random.Random(seed)
    made = set()
    for _ in range(25):
        spec, instance, code = rng.choice(["S1", "S5"]), rng.choice(["K1", "K2"]), rng.choice("ab")
        tins, runs = rng.sample([200, 300, 400], rng.randint(1, 2)), rng.randint(1, 3)
        base_seed, chance = rng.choice([(1, 0.9), (1, 0.9), (2, 0.9), (1, 0.5)])
        job = {"tins": tins, "runs": runs, "seed": base_seed}
        job["settings"] = {"crossover_probability": chance}
        shared = (spec, instance, code, base_seed, chance)
        wanted = {(shared, tin, number) for tin in tins for number in range(runs)}
        assert computed_by(job, spec, fjsp.read(instance), code=code) == len(wanted - made)
        made |= wanted


@pytest.mark.parametrize(
    "damage, lost",
    [
        (lambda data: data[:-9], 1),
        (lambda data: data.replace(b'"makespan":1', b'"makespan":2', 1), 1),
        (lambda data: b"\0\xff" * 50, 3),
    ],
    ids=["cut off", "edited", "overwritten"],
)
def test_a_damaged_entry_is_made_again_once(damage, lost):
    computed_by(JOB)
    [file] = Path("cache").glob("*/*")
    file.write_bytes(damage(file.read_bytes()))
    assert [computed_by(JOB), computed_by(JOB)] == [lost, 0]


def test_the_runs_of_other_code_are_not_served_from_a_copied_file():
    computed_by(JOB)
    Path("cache/S5-a").rename("cache/S5-b")
    assert computed_by(JOB, code="b") == 3


def test_times_in_another_unit_are_another_instance():
    whole, tenths = (fjsp.Instance.from_lists([[{"A": time}]]) for time in (35, 3.5))
    assert whole.digest == tenths.digest
    assert [computed_by(JOB, instance=one) for one in (whole, tenths)] == [3, 3]


READS_A_FILE = """
import fjsp
def Mine(run):
    return fjsp.with_parameters(fjsp.GA, ga_population=int(open("size").read()))(run)
"""


def test_a_forced_job_computes_again_and_drops_other_runs_only_if_its_results_differ():
    Path("mine.py").write_text(READS_A_FILE)
    Path("size").write_text("7")
    spec, one_run = "mine.py:Mine", JOB | {"runs": 1}
    computed_by(JOB, spec)
    assert [computed_by(one_run, spec, recompute=True), computed_by(JOB, spec)] == [1, 0]
    Path("size").write_text("9")
    assert [computed_by(one_run, spec, recompute=True), computed_by(JOB, spec)] == [1, 2]


def test_a_run_that_imports_an_edited_helper_is_not_kept():
    code = "import fjsp\ndef Mine(run):\n    open('late.py', 'a').write('#')\n    import late\n"
    Path("mine.py").write_text(code + "    return fjsp.GA(run)\n")
    Path("late.py").write_text("")
    with pytest.raises(fjsp.InputError, match="late.py was edited"):
        run_job(K1, "A", "mine.py:Mine", JOB, cache=cache_of("mine.py:Mine", files=["late.py"]))
    assert not Path("cache").exists()


@pytest.mark.parametrize("spec", ["S9", "CP-SAT"])
def test_timed_runs_are_reused_with_their_seconds_for_the_same_workers(spec):
    job = {"time_limits": [0.05], "workers": 1, "runs": 2, "seed": 1, "settings": {}}
    first, again = (run_job(K1, spec, spec, job, cache=cache_of(spec))[0] for _ in range(2))
    pd.testing.assert_frame_equal(first, again)
    run_job(K1, spec, spec, job | {"runs": 1}, cache=cache_of(spec, recompute=True))
    after_forcing, _ = run_job(K1, spec, spec, job, cache=cache_of(spec))
    pd.testing.assert_frame_equal(first[1:], after_forcing[1:])
    run_job(K1, spec, spec, job | {"workers": 2}, cache=cache_of(spec))
    assert len(computed_runs(".")) == 2 + 1 + 2


def test_a_finished_tuning_is_repeated_without_a_search(monkeypatch):
    arguments = ("S1", {}, {"ga_population": {"low": 4, "high": 60}}, [(K1, 200)], 20, 1)
    clean = tune(*arguments)
    assert tune(*arguments, cache=cache_of("S1")) == clean
    monkeypatch.delattr(fjsp.Run, "search")
    assert tune(*arguments, cache=cache_of("S1")) == clean


def users_code(files, spec="mine/algorithm.py:Mine"):
    for file, code in files.items():
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        Path(file).write_text(code)
    code_files.code_of.cache_clear()
    code_files._file_hash.cache_clear()  # noqa: SLF001
    return code_files.code_of(spec)


def test_a_users_code_is_what_the_algorithm_imports_from_anywhere(monkeypatch):
    monkeypatch.setattr("sys.path", list(sys.path))
    algorithm = "import sys; sys.path.append('lib')\ndef Mine(run):\n    import common, far\n"
    helpers = {
        "mine/algorithm.py": algorithm,
        "mine/package/__init__.py": "",
        "mine/package/inner/deep.py": "from plain_folder import a",
        "mine/plain_folder/a.py": "this is no Python",
        "common.py": "import package",
        "lib/far.py": "",
    }
    others = dict.fromkeys(["mine/beside.py", "mine/package/.#copy.py", "plots.py"], "")
    assert set(users_code(helpers | others)["users_files"]) == set(helpers)
    by_name = {"mine/algorithm.py": "import importlib\nMine = lambda: importlib.import_module(x)"}
    assert "mine/beside.py" in users_code(by_name)["users_files"]


def test_the_digest_follows_the_code_and_not_its_folder():
    files = {"algorithm.py": "def Mine(run):\n    import sizes\n", "sizes.py": "SIZE = 7"}
    digests = []
    for folder, changes in [("a", {}), ("b", {}), ("c", {"sizes.py": "SIZE = 9"})]:
        in_folder = {f"{folder}/{name}": code for name, code in (files | changes).items()}
        digests.append(users_code(in_folder, f"{folder}/algorithm.py:Mine")["digest"])
    assert digests[0] == digests[1] != digests[2]
