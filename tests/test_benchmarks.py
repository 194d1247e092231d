"""What the project says of S9 on public instances follows from the committed runs."""

import hashlib
import runpy

import pandas as pd
import pytest
from conftest import ROOT, quotes

import fjsp
from fjsp import plain
from fjsp.cli import main
from fjsp.extensions.cpsat import LARGE_INSTANCE_PARAMETERS
from fjsp.extensions.kernels.settings import Settings
from fjsp.replication.added_experiments.s9_benchmarks import race_summary, with_listing

LISTED = pd.read_csv(ROOT / "data/benchmarks.csv", index_col="instance")
RECORDS = pd.read_csv(ROOT / "figures/beyond/best_known.csv", index_col="instance")
PAGE = (ROOT / "docs/extensions.md").read_text()


def test_the_list_is_fjsplibs_and_every_open_instance_has_a_record(benchmarks, fjsplib):
    source = fjsplib
    columns = ["fjsplib_name", "lower_bound", "best_known"]
    pd.testing.assert_frame_equal(LISTED[columns], source.loc[LISTED.index, columns])
    pd.testing.assert_frame_equal(
        RECORDS[columns], source.query("lower_bound < best_known")[columns]
    )
    for name, digest in LISTED["sha256"].items():
        assert (
            hashlib.sha256((benchmarks / source["file"][name]).read_bytes()).hexdigest() == digest
        )


@pytest.mark.long
def test_each_schedule_passes_both_checkers_with_the_tables_makespan(benchmarks, capsys):
    assert {file.stem for file in (ROOT / "data/schedules").iterdir()} == set(RECORDS.index)
    for name, makespan in RECORDS["makespan"].items():
        file = benchmarks / LISTED["family"][name] / f"{name}.txt"
        schedule = ROOT / f"data/schedules/{name}.csv"
        assert main(["check", str(file), str(schedule)]) == 0
        assert f"makespan {makespan}" in capsys.readouterr().out

        # Without the project's reader too: these files hold nothing but counts and pairs.
        jobs = []
        for line in file.read_text().strip().splitlines()[1:]:
            numbers = map(int, line.split())
            take = numbers.__next__
            jobs.append([[(take(), take()) for _ in range(take())] for _ in range(take())])
        rows = pd.read_csv(schedule).sort_values(["job", "operation"])
        assert not plain.faults(jobs, rows[["machine", "start", "end"]].to_numpy().tolist())
        assert LISTED["lower_bound"][name] <= rows["end"].max() == makespan


def test_the_settings_are_those_that_the_tuning_chose_on_its_half_alone():
    trials = pd.read_csv(ROOT / "data/beyond/s9_tuning.csv")
    best_settings = runpy.run_path(ROOT / "benchmarks/tune_s9.py")["best_settings"]
    assert best_settings(trials) == Settings()
    public = set(trials.loc[trials["family"] != "random", "instance"])
    assert public == set(LISTED.query("half == 'tuning'").index)


def test_the_tuning_writes_its_choice_as_the_defaults(tmp_path):
    script = runpy.run_path(ROOT / "benchmarks/tune_s9.py")
    committed = script["SETTINGS_FILE"].read_text()
    file = tmp_path / "settings.py"
    file.write_text(committed)

    choice = Settings(**{name: levels[1] for name, levels in script["LEVELS"].items()})
    script["write_defaults"](choice, file)
    assert runpy.run_path(file)["Settings"]() == choice != Settings()
    script["write_defaults"](Settings(), file)
    assert file.read_text() == committed

    file.write_text(committed.replace("pace: float", "step: float"))
    with pytest.raises(ValueError, match="default for 'pace'"):
        script["write_defaults"](choice, file)


def test_cp_sats_settings_were_chosen_on_that_half_too():
    trials = pd.read_csv(ROOT / "data/beyond/cpsat_tuning.csv")
    best_parameters = runpy.run_path(ROOT / "benchmarks/tune_cpsat.py")["best_parameters"]
    assert best_parameters(trials) == LARGE_INSTANCE_PARAMETERS
    assert set(LISTED["half"][trials["instance"]]) == {"tuning"}


def test_the_manual_quotes_the_held_out_race_and_the_records():
    race = with_listing(pd.read_csv(ROOT / "data/beyond/race_runs.csv"))
    fair = race_summary(race).query("half == 'held out'")
    for family, rows in fair.groupby("family"):
        s9, cpsat = (rows.set_index("algorithm").loc[name] for name in ("S9", "CP-SAT"))
        gaps = [f"{one[column]:.2f}" for one in (s9, cpsat) for column in ("gap", "median")]
        assert quotes(PAGE.partition(f"| {family} |")[2], s9["instances"], *gaps)

    below = RECORDS[RECORDS["makespan"] < RECORDS["best_known"]]
    above = RECORDS[RECORDS["makespan"] > RECORDS["best_known"]]
    held_out = [(table["half"] == "held out").sum() for table in (RECORDS, below)]
    elsewhere = [
        (~table["fjsplib_name"].str.startswith("behnke")).sum() for table in (below, above)
    ]
    of_behnke = len(below) - elsewhere[0]
    assert quotes(PAGE, len(below), len(RECORDS), *held_out, of_behnke, len(below), *elsewhere)


def test_a_summary_counts_each_instance_once_and_empty_runs_apart():
    runs = {"instance": ["02a", "02a", "04a", "04a"], "makespan": [110, 130, 200, None]}
    runs = pd.DataFrame(runs | {"best_known": [100, 100, 200, 200], "algorithm": "S9"})
    (row,) = race_summary(with_listing(runs)).itertuples()
    assert (row.instances, row.gap, row.worst, row.empty) == pytest.approx((2, 10, 20, 1))


@pytest.mark.long
def test_a_record_is_made_again_from_its_seed_and_budget(benchmarks, tmp_path):
    seed, tin = RECORDS.loc["mk13", ["seed", "tin"]]
    result = fjsp.solve(benchmarks / "brandimarte/mk13.txt", tin=tin, seed=seed, workers=2)
    result.to_csv(tmp_path / "mk13.csv")
    assert (tmp_path / "mk13.csv").read_bytes() == (ROOT / "data/schedules/mk13.csv").read_bytes()
