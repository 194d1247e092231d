"""The workflow's optional targets, on tiny budgets."""

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from project_copy import SMOKE, committed, edited, planned, snakemake

import fjsp
from fjsp.experiment.runs import run_once
from fjsp.registry import resolve
from fjsp.replication.added_experiments.structure_tables import winning_parameters
from fjsp.solver.parameters import PAPER
from workflow.planning import optional_targets

pytestmark = pytest.mark.slow


@pytest.mark.long
def test_the_default_target_never_needs_an_optional_study(project):
    with edited(project / "config/optional/repeats.yaml", lambda _: "algorithms: [S0]"):
        assert "unknown algorithm 'S0'" in snakemake(project, "repeats", fails=True)
        assert not {"batch", "table", "simulate", "fit", "notebook_sensitivity"} & set(
            planned(project, "--forceall")
        )


@pytest.mark.long
def test_extensions_runs_even_from_a_released_file_of_plans(project):
    plans = yaml.safe_load((ROOT / "tests/released/followups.yaml").read_text())
    plans["extensions_runs"] |= {"runs": 3, "grid": {"K4": [2000, 3000], "K5": [2000, 3000]}}
    heat = {"seconds": 0.2, "runs": 1}
    plans["extensions_race"] |= {"kacem": heat, "harder": heat | {"config": "harder.yaml"}}
    plans["extensions_race"]["algorithms"] = ["S9", "CP-SAT"]
    (project / "plans.yaml").write_text(yaml.dump(plans))
    harder = [{"file": "data/instances/example.fjs", "best_known": 16}]
    (project / "harder.yaml").write_text(
        yaml.dump({"instances": harder, "algorithms": ["S1"], "tins": [1]})
    )
    before = committed(project)
    snakemake(project, "extensions", *SMOKE, "--config", "followups=plans.yaml", "out=results/race")
    assert committed(project) == before
    race = pd.read_csv(project / "results/race/figures/extensions_race.csv")
    assert len(race) == 6 * 2 and set(race["algorithm"]) == {"S9", "CP-SAT"}


@pytest.mark.long
def test_the_structures_are_tuned_and_tried(project):
    (folder := project / "few").mkdir()
    entries = {
        name: yaml.safe_load((project / f"config/optional/structures-{name}.yaml").read_text())
        for name in ("small", "untuned", "bases")
    }
    shop = "data/shops/judging/kacem-like-35.fjs"
    tuning = {"instances": ["K1"], "runs": 10, "repeats": 2}
    plans = {
        "small": {"algorithms": entries["small"]["algorithms"], "tins": [600], "tuning": tuning},
        "large": {"algorithms": entries["small"]["algorithms"], "tins": [900], "tuning": tuning},
        "untuned": {"algorithms": entries["untuned"]["algorithms"], "tins": [600, 900], "runs": 2},
        "best-known": {"algorithms": ["S9"], "tins": [2000]},
        "bases": {"algorithms": entries["bases"]["algorithms"][6:9], "tuning": tuning},
    }
    for name, plan in plans.items():
        plan = {"instances": ["K2", shop], "tins": [600], "runs": 1, "reading": "inferred"} | plan
        (folder / f"structures-{name}.yaml").write_text(yaml.dump(plan, sort_keys=False))
    design = yaml.safe_load((ROOT / "tests/released/diversity.yaml").read_text())
    design |= {"tin": 900, "samples": 2, "target_tin": 100, "instances": [shop]}
    (folder / "diversity.yaml").write_text(yaml.dump(design))
    before = committed(project)
    snakemake(project, "structures", *SMOKE, "--config", "followups=few", "out=results/few")
    assert committed(project) == before

    runs = pd.read_csv(project / "results/few/figures/structures_judged.csv")
    samples = runs.groupby(["settings", "algorithm"])["sample"].nunique()
    assert samples["tuned"].to_dict() == dict.fromkeys([*PAPER, "Climber"], 2) | {"S6": 4}
    assert samples["literal"].to_dict() == samples["inferred"].to_dict() == dict.fromkeys(PAPER, 2)
    # The random shop's target is S9's makespan, which so few individuals cannot match.
    on_shop = runs[runs["instance"] == "kacem-like-35"]
    assert on_shop["target"].nunique() == 1 and on_shop["target"].min() < on_shop["makespan"].min()

    winners = pd.read_csv(project / "results/few/figures/structures_winners.csv")
    values = winners.pivot(index=["algorithm", "tuned_on"], columns="setting", values="value")
    values = values[["distance_max", "distance_min", "weeds_max", "ga_population"]].astype(float)
    assert (values["distance_max"] > values["distance_min"]).sum() == 2 * (4 * 2 + 4)
    s7 = values.filter(like="S7", axis="index")
    assert len(s7) == 4 and (s7["ga_population"] <= s7["weeds_max"]).all()

    # The stored winners are the settings that ran.
    tuned_s7 = runs.query("algorithm == 'S7' and settings == 'tuned' and instance == 'K2'")
    for row in tuned_s7.itertuples():
        parameters = winning_parameters(winners, "S7", row.tin, row.sample)
        seed = 31700 + row.sample - 1
        again = run_once(
            fjsp.read("K2"), "by_the_text", resolve("S7"), row.tin, 1, seed, parameters
        )
        assert (again["makespan"], round(again["diversity"], 3)) == (row.makespan, row.diversity)

    diversity_runs = pd.read_csv(project / "results/few/figures/diversity_runs.csv")
    assert len(diversity_runs) == 3 * 2 * 2 * 11


@pytest.mark.long
def test_the_experiments_on_diversity_run_alone_and_are_part_of_structures(project):
    (folder := project / "little").mkdir()
    design = yaml.safe_load((project / "config/optional/diversity-treatments.yaml").read_text())
    design |= {"tin": 3000, "runs": 1, "instances": ["data/shops/judging/kacem-like-3[45].fjs"]}
    (folder / "diversity-treatments.yaml").write_text(yaml.dump(design, sort_keys=False))
    before = committed(project)
    where = ("--config", "followups=little", "out=results/little")
    snakemake(project, "diversity", "--until", "publish_table", *SMOKE, *where)
    snakemake(project, "notebook_diversity", *SMOKE, *where)
    assert committed(project) == before

    assert len(pd.read_csv(project / "results/little/figures/treated_runs.csv")) == 2 * 2 * 8 * 2
    halves = pd.read_csv(project / "results/little/figures/diversity_halves.csv")
    assert set(halves["algorithm"]) > set(PAPER) and halves["tin"].max() < 45_000
    assert set(optional_targets.TABLES_OF_TARGET["structures"]) > {"treated_runs"}


@pytest.mark.long
def test_the_sample_of_open_settings_runs(project):
    (folder := project / "sets").mkdir()
    (folder / "open-settings.yaml").write_text("seed: 1\nsets: 2\n")
    where = ("--config", "followups=sets", "out=results/sets")
    snakemake(project, "open_settings", "--until", "publish_table", *SMOKE, *where)
    table = pd.read_csv(project / "results/sets/figures/open_settings.csv")
    assert len(table) == 2 * 4 and (table["S5_OVTIN"] <= table["S5_AVTIN"]).all()


@pytest.mark.long
def test_a_released_folder_of_tuned_studies_still_gives_their_tables(project):
    (folder := project / "tuned").mkdir()
    plan = {"algorithms": ["S1", {"algorithm": "S1", "tune": True}], "instances": ["K2", "K4"]}
    plan |= {"tins": [600], "runs": 2, "tuning": {"instances": ["K2"], "runs": 10, "repeats": 2}}
    (folder / "tuned-bases.yaml").write_text(yaml.dump(plan, sort_keys=False))
    where = ("--config", "followups=tuned", "out=results/tuned")
    snakemake(project, "structures", "--until", "publish_table", *SMOKE, *where)
    runs = pd.read_csv(project / "results/tuned/figures/tuned_runs.csv")
    assert len(runs) == 3 * 2 * 2 and (runs["seen"] == (runs["instance"] == "K2")).all()
    assert (project / "results/tuned/figures/tuned_settings.csv").exists()


@pytest.mark.long
def test_a_released_folder_of_grids_still_gives_the_structures_tables(project):
    (folder := project / "grids").mkdir()
    combine = "fjsp.extensions.combinations:combine"
    plans = {
        "tuning": [{"algorithm": "DE", "sweep": {"size": [20, 30]}}],
        "structures": [
            {"algorithm": combine, "sweep": {"base": ["DE"], "structure": ["alone", "mixed"]}}
        ],
    }
    for name, algorithms in plans.items():
        plan = {"algorithms": algorithms, "instances": ["K2"], "tins": [600], "runs": 3}
        (folder / f"{name}.yaml").write_text(yaml.dump(plan))
    snakemake(project, "structures", *SMOKE, "--config", "followups=grids", "out=results/grids")
    for table in ("structures_tuning", "structures_runs"):
        assert len(pd.read_csv(project / f"results/grids/figures/{table}.csv")) == 2 * 3


@pytest.mark.long
def test_the_race_and_the_long_runs_run_and_a_record_is_made_again_by_the_command(project):
    (folder := project / "short").mkdir()
    plans = {
        "race-held-out": {"time_limits": [0.3], "algorithms": ["S9", "CP-SAT"]},
        "race-tuning": {"time_limits": [0.1], "algorithms": ["S9"], "instances": ["K1"]},
        "records": {"tins": [3000], "algorithms": ["S9"], "seed": 4},
    }
    for name, plan in plans.items():
        (folder / f"{name}.yaml").write_text(yaml.dump({"instances": ["K2"], "runs": 1} | plan))
    before, out = committed(project), project / "results/short"
    # `records` is the released name of the target `best_known`, and of its study.
    snakemake(project, "race", "records", *SMOKE, "--config", "followups=short", f"out={out}")
    assert committed(project) == before
    assert pd.read_csv(out / "figures/race_summary.csv")["instances"].tolist() == [1, 2]
    again = fjsp.solve("K2", tin=3000, seed=4, workers=2)
    again.to_csv(out / "again.csv")
    assert (out / "schedules/K2.csv").read_bytes() == (out / "again.csv").read_bytes()
    assert pd.read_csv(out / "figures/best_known.csv")["makespan"].tolist() == [again.makespan]


@pytest.mark.long
def test_the_race_and_the_long_runs_fetch_each_public_instance_once(project):
    jobs = planned(project, "race", "best_known")
    assert (jobs["download"], jobs["timed"], jobs["batch"]) == (65, 32 * 2 + 33, 44)
