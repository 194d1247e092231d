"""Each part of the inference, on a case whose answer is known."""

import re
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import stats
from scipy.special import logsumexp, softmax

import fjsp
from fjsp.experiment.config import paper_study, read_yaml
from fjsp.replication import agreement_scores
from fjsp.replication.inference import choice, likelihood, posterior, simulation, summaries
from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.inference.space import Space
from fjsp.solver.parameters import PAPER
from workflow.planning.inference_jobs import InferenceJobs

PLAN = read_yaml(ROOT / "config/optional/inference.yaml")
SMALL = Space({name: PLAN["space"][name] for name in ("ga_population", "weeds_max", "ties")})


def test_every_drawn_reading_obeys_the_text_and_every_value_is_drawn():
    space = Space(PLAN["space"])
    readings = space.sample(1000, np.random.default_rng(0))
    table = space.table(readings)
    assert len(table) == 1000 and (space.readings(table) == readings).all()
    assert set(table["mutation_scope"]) == {"individual"}
    others = table.drop(columns="mutation_scope")
    assert dict(others.nunique()) == {name: len(space.values[name]) for name in others}
    for row in table.to_dict("records"):
        settings = fjsp.Parameters(**row)
        assert settings.ga_population <= settings.weeds_max
        assert settings.distance_min < settings.distance_max
        assert settings.seeds_min < settings.seeds_max


def test_all_that_the_text_leaves_open_is_searched():
    fields = fjsp.Parameters.__dataclass_fields__
    stated = {name for name, field in fields.items() if "stated" in field.metadata["origin"]}
    assert set(PLAN["space"]) == set(fields) - stated - {"elite_protected"}  # which came later


def test_the_sampler_agrees_with_trying_every_reading():
    def score(readings):
        return -((readings[:, 0] - 5.0) ** 2) - 2 * abs(readings[:, 1] - 3) + readings[:, 2]

    every = np.array(list(product(*map(range, SMALL.sizes))))
    every = every[SMALL.allowed(every)]
    found = posterior.sample(SMALL, score, 4000, np.random.default_rng(0))
    assert found.evidence == pytest.approx(logsumexp(score(every)) - np.log(len(every)), abs=0.1)
    assert found.readings.mean(axis=0) == pytest.approx(softmax(score(every)) @ every, abs=0.06)


def constant_prediction(tins, rates):
    """Stand in for a prediction on K4, in which a run reaches each makespan at a fixed rate."""

    def chance(algorithm, instance, makespan, log_odds_shift):
        return np.full((1, len(tins)), rates[makespan])

    return SimpleNamespace(emulator=SimpleNamespace(grid={"K4": tins}), chance=chance)


def makespan_point(rule):
    """Return a check, under this rule, of S1 and the makespan 7 on K4."""
    check = {"rule": rule, "instance": "K4", "algorithm": "S1", "makespan": 7}
    if rule == "reaches":
        check["tin"] = 50_000
    return check


@pytest.mark.parametrize("rule", ["reaches", "never", "finds", "ends_at"])
def test_a_points_likelihood_is_how_often_simulated_papers_report_it(rule):
    tins = np.array([10_000, 20_000, 30_000, 50_000])
    rate = {6: 0.005, 7: 0.02}
    prediction = constant_prediction(tins, rate)

    # The arrays are by [paper, TIN]. A run reaches a makespan if its draw is below that rate.
    rng = np.random.default_rng(0)
    tried = rng.random((20_000, 4)) < [0.5, 1, 0.5, 1]  # the text names 20k and 50k
    best = np.where(tried, rng.random((20_000, 4, 20)).min(-1), 1)
    hit = best < rate[7]
    reported = {
        "reaches": hit[:, 3] & ~hit[:, :3].any(1),
        "never": ~hit.any(1),
        "finds": hit.any(1),
        "ends_at": hit.any(1) & (best.min(1) >= rate[6]),
    }
    check = makespan_point(rule)
    found = np.exp(likelihood.log_likelihoods(prediction, [check])).item()
    assert found == pytest.approx(reported[rule].mean(), abs=0.015)


@pytest.mark.parametrize("rule", ["reaches", "never", "finds", "ends_at"])
@pytest.mark.long
def test_the_expected_points_are_those_that_simulated_experiments_meet(rule):
    tins = np.array([5_000, 10_000, 20_000, 30_000, 50_000, 100_000, 450_000])
    rate = {"reaches": 0.01, "never": 0.015, "finds": 0.005, "ends_at": 0.001}[rule]
    rates = {5: rate / 3, 6: rate / 2, 7: rate, 8: 4 * rate}
    prediction = constant_prediction(tins, rates)
    check = makespan_point(rule)

    runs = pd.DataFrame(check | {"tin": tins.repeat(20)})
    runs["run"] = runs.index % 20
    draws = np.random.default_rng(0).random((150, len(runs)))  # by [experiment, run]
    experiments = min(rates) + np.searchsorted(list(rates.values()), draws)
    met = []
    for makespans in experiments:
        points = agreement_scores.points(runs.assign(makespan=makespans), [{"checks": [check]}])
        met.append(points["met"].item())

    expected = choice.expected_points(prediction, [check]).item()
    assert expected == pytest.approx(np.mean(met), abs=0.1)


def test_two_observations_that_are_each_others_rival_are_one_conflict():
    rows = [("a", "b", 0.5), ("b", "a", 0.5), ("c", "a", 0.2), ("d", "c", 0.9)]
    conflicts = pd.DataFrame(rows, columns=["paper", "rival", "together"])
    assert summaries.conflicting_pairs(conflicts, below=0.6)["paper"].tolist() == ["c", "a"]
    assert summaries.conflicting_pairs(conflicts, below=0.1).empty


@pytest.mark.long
def test_the_emulator_learns_a_known_solver_and_a_fit_finds_its_setting():
    rng = np.random.default_rng(0)
    table = SMALL.table(SMALL.sample(1200, rng))
    table = simulation.design(table, {"K4": {"weight": 1, "tins": [5000, 500_000]}}, rng)
    size = np.log(table["ga_population"] / 30)
    for algorithm in PAPER:
        makespan = 7 + rng.poisson(np.exp(1.5 - size / 2))
        known = {"makespan": makespan, "diversity": 0.2 + size / 5, "convergence": 0.5}
        table = table.assign(**{f"{algorithm}_{name}": value for name, value in known.items()})
    emulator = Emulator(SMALL, table, {"K4": [20_000, 50_000, 450_000]}, {"K4": 7})

    true_settings = {"ga_population": 150, "weeds_max": 300, "ties": "seeds"}
    true_readings = SMALL.readings(pd.DataFrame([true_settings]))
    runs = emulator.draw_runs(true_readings[0], rng).query("algorithm == 'S1'")
    assert runs["diversity"].mean() == pytest.approx(0.2 + np.log(5) / 5, abs=0.02)
    chance = emulator.predict(true_readings).chance("S1", "K4", 7)
    assert chance.mean() == pytest.approx(stats.poisson.pmf(0, np.exp(1.5) / 5**0.5), abs=0.05)

    check = {"rule": "level", "instance": "K4", "algorithm": "S1", "measure": "diversity"}
    found = posterior.fit(emulator, [check | {"between": [0.52]}], 200, rng)
    assert SMALL.table(found.readings)["ga_population"].mode().item() == 150


@pytest.mark.long
def test_a_sample_of_the_committed_simulations_is_recomputed():
    table = pd.read_csv(ROOT / "data/inference/simulations.csv")
    trial_sizes = [readings * runs for readings, runs in PLAN["trials"]]
    assert table.groupby("wave").size().tolist() == PLAN["waves"] + trial_sizes
    rows = table.groupby(["wave", "instance"]).sample(1, random_state=0).reset_index(drop=True)
    instances = {name: fjsp.read(name) for name in PLAN["instances"]}
    again = simulation.simulate(rows.loc[:, :"tin"], instances, PLAN["seed"])
    pd.testing.assert_frame_equal(again, rows)


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("judged:", "judges:", r"line \d+: unknown key 'judges'; did you mean 'judged'"),
        ("  ties:", "  tie:", "did you mean 'ties'"),
        ("ga_population: [30", "ga_population: [1", "ga_population must be"),
    ],
)
def test_a_bad_plan_gets_one_message(tmp_path, monkeypatch, capsys, old, new, message):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "config/optional/inference.yaml").read_text()
    (tmp_path / "inference.yaml").write_text(text.replace(old, new))
    with pytest.raises(SystemExit):
        InferenceJobs(replace(paper_study(), followups=str(tmp_path))).simulation_files()
    assert re.fullmatch(rf".*inference\.yaml.*{message}.*\n", capsys.readouterr().err)
