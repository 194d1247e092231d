"""Tuning as part of a study."""

import ast
import math
import random
import statistics
from collections import defaultdict

import pytest

import fjsp
from fjsp.experiment import ranges, tuning
from fjsp.experiment.config import load_study, read_yaml
from fjsp.experiment.proposals import Proposer
from fjsp.experiment.racing import Race
from fjsp.extensions.climber import Climber
from fjsp.solver.run import stream
from workflow.planning.search_jobs import TuningJob

K1, K2 = fjsp.read("K1"), fjsp.read("K2")
STUDY = "instances: [K1, K3]\ntins: [100]\ntuning: {instances: [K2], runs: 40}\nalgorithms:\n"
NOTING = """
import fjsp

def Noting(run, size=2):
    with open(__file__ + ".log", "a") as log:
        print(size, run.rng.integers(2**62), file=log)
    return fjsp.with_parameters(fjsp.GA, ga_population=size)(run)
"""


def study_of(folder, entry, text=STUDY):
    (file := folder / "mine.yaml").write_text(f"{text}  - {entry}\n")
    return load_study(read_yaml(file), file)


@pytest.mark.parametrize(
    "entry, message",
    [
        ("{algorithm: S1, tune: {ga_populaton: [5, 9]}}", "did you mean 'ga_population'"),
        ("{algorithm: S1, tune: {weeds_max: [5, 9]}}", "no setting of S1"),
        ("{algorithm: S1, tune: {ga_population: {low: 9, high: 5}}}", "must be below `high`"),
        ("{algorithm: S1, tune: {ga_population: {low: 2.5, high: 5}}}", "must be whole"),
        ("{algorithm: S1, tune: {ga_population: {low: 5}}}", "high"),
        ("{algorithm: S1, tune: {mutation_probability: {low: 0, high: 1, log: true}}}", "above 0"),
        ("{algorithm: S1, tune: {mutation_probability: {low: 0, high: 2}}}", "not 2"),
        ("{algorithm: S2, tune: {ties: [seeds, weeds]}}", "weeds"),
        ("{algorithm: S2, parameters: {weeds_max: 9}, tune: {weeds_max: [5, 9]}}", "in both"),
        ("{algorithm: DE, tune: {size: {low: 1, high: 50}}}", "size must be .* not 1"),
        ("{algorithm: S9, tune: true}", "no built-in ranges"),
    ],
)
def test_a_bad_range_is_refused_with_its_line(tmp_path, entry, message):
    with pytest.raises(fjsp.InputError, match=f"mine.yaml, line 5: .*{message}"):
        study_of(tmp_path, entry)


def test_tuning_needs_its_instances(tmp_path):
    with pytest.raises(fjsp.InputError, match="needs the key `tuning`"):
        study_of(
            tmp_path, "{algorithm: S1, tune: true}", "instances: [K1]\ntins: [9]\nalgorithms:\n"
        )


@pytest.mark.parametrize("name", ["S1", "S2", "S5", "S7", "S8", "PSO", "ABC", "DE"])
def test_the_built_in_ranges_give_a_winner_within_them(tmp_path, name):
    study = study_of(tmp_path, f"{{algorithm: {name}, tune: true}}")
    ((title, spans),) = study.ranges.items()
    start = study.job("K1", title)["settings"]
    found = tuning.tune(study.algorithms[title], start, spans, [(K1, 300)], 12, 1)
    assert all(ranges.holds(span, found["winner"][key]) for key, span in spans.items())
    assert "tuned on K2" in study.describe()


def test_a_tuning_keeps_its_budget_finds_the_plain_winner_and_has_seeds_of_its_own(tmp_path):
    (file := tmp_path / "own.py").write_text(NOTING)
    spec, spans = f"{file}:Noting", {"size": [1999, 40, 1998]}  # two of them are a random search
    found = tuning.tune(spec, {}, spans, [(K2, 4000)], 200, 7)
    runs = [line.split() for line in (tmp_path / "own.py.log").read_text().splitlines()]
    assert found["winner"] == {"size": 40} and found["spent"] == len(runs) <= 200
    assert tuning.tune(spec, {}, spans, [(K2, 4000)], 200, 7) == found
    of_study = (fjsp.Run(K2, stream(7, K2, "Noting", 4000, run), 4000) for run in range(200))
    assert not {str(run.rng.integers(2**62)) for run in of_study} & {draw for _, draw in runs}


def test_a_tuning_depends_on_nothing_else_in_the_study(tmp_path):
    def arguments(text):
        study = study_of(tmp_path, "{name: A, algorithm: S1, tune: true}", text)
        return TuningJob(study, "A").arguments

    assert arguments(STUDY) == arguments(f"runs: 3\n{STUDY.replace('K3', 'K4')}  - S5\n")
    assert arguments(STUDY) != arguments(f"seed: 3\n{STUDY}")


@pytest.mark.parametrize(
    "span, value, edge",
    [
        ({"low": 1, "high": 1000, "log": True}, 10, ""),
        ({"low": 1, "high": 1000, "log": False}, 10, "low"),
        ({"low": 1, "high": 1000, "log": True}, 800, "high"),
        ([20, 60, 180], 180, "high"),
        ([20, 60, 180], 60, ""),
        ([False, True], True, ""),
    ],
)
def test_a_value_at_the_edge_of_its_range_is_flagged(span, value, edge):
    assert ranges.edge(span, value) == edge


def test_the_hill_climber_is_iwo_with_one_weed_and_one_seed():
    one = dict.fromkeys(["weeds_min", "weeds_max", "seeds_min", "seeds_max"], 1)
    iwo = fjsp.with_parameters(
        fjsp.IWO, **one, distance_min=2, distance_max=2, ties="seeds", seed_mutation="either"
    )
    means = [
        sum(fjsp.solve(K2, algorithm, tin=1000, seed=seed).makespan for seed in range(200)) / 200
        for algorithm in (Climber, iwo)
    ]
    assert math.isclose(*means, rel_tol=0.03)
    assert fjsp.solve(K2, Climber, tin=1234).evaluations == 1234


# An algorithm that notes its settings, and then does what a test puts in place of BODY.
PROBE = """import random
import sys

import numpy as np

import fjsp

def Probe(run, size=20, cooling=0.9995, step_min=4, step_max=6, min_gap=4, max_gap=6):
    with open(__file__ + ".log", "a") as log:
        print({"size": size, "cooling": cooling, "drawn": (random.random(), np.random.rand())},
              file=log)
    BODY
    return fjsp.GA(run)
"""


def tune_probe(folder, spans, body="pass", runs=60, start=None):
    """Return the outcome of tuning PROBE, and what it noted in each run."""
    (file := folder / "probe.py").write_text(PROBE.replace("BODY", body))
    (log := folder / "probe.py.log").write_text("")
    outcome = tuning.tune(f"{file}:Probe", start or {}, spans, [(K2, 100)], runs, 1)
    return outcome, [ast.literal_eval(line) for line in log.read_text().splitlines()]


def test_a_narrow_range_is_tried_throughout_and_the_own_value_first(tmp_path):
    spans = {"cooling": {"low": 0.999, "high": 0.99999}}
    _, noted = tune_probe(tmp_path, spans, runs=100)
    values = [run["cooling"] for run in noted]
    assert values[0] == 0.9995 and len(set(values)) >= 12
    assert all(0.999 <= value <= 0.99999 for value in values)
    _, noted = tune_probe(tmp_path, spans, runs=4, start={"cooling": 0.9991234567})
    assert noted[0]["cooling"] == 0.9991234567


@pytest.mark.parametrize(
    "low, high, value, short",
    [
        (0.999, 0.99999, 0.99951234, 0.999512),
        (1000.0, 1001.0, 1000.4567, 1000.46),
        (0.001, 1.0, 0.00123456, 0.00123),
        (-1.0, 1.0, -0.45678, -0.457),
        (0.0, 0.12345, 0.12344, 0.123),
        (0.12345, 1.0, 0.12346, 0.12345),
    ],
)
def test_a_drawn_value_keeps_the_digits_that_its_range_needs(low, high, value, short):
    assert ranges.rounded({"low": low, "high": high}, value) == short


def test_a_narrow_range_is_stated_in_full():
    assert ranges.in_words({"low": 0.999999, "high": 0.9999999}) == "0.999999 to 0.9999999"


@pytest.mark.parametrize(
    "spans, count",
    [
        ({"size": [20, 30]}, 2),
        ({"size": {"low": 1, "high": 9, "log": True}}, 9),
        ({"step_min": [1, 2, 3], "step_max": [1, 2, 3]}, 6),
    ],
)
def test_a_tuning_stops_when_nothing_is_left_to_try(tmp_path, spans, count):
    outcome, noted = tune_probe(tmp_path, spans, runs=400)
    assert outcome["tried"] == count and outcome["spent"] == len(noted) <= 20 * count


@pytest.mark.parametrize(
    "statement, error",
    [
        ("1 / 0", "ZeroDivisionError: division by zero"),
        ("sys.exit('too large')", "SystemExit: too large"),
    ],
)
def test_settings_that_fail_lose_and_are_listed(tmp_path, statement, error):
    outcome, _ = tune_probe(tmp_path, {"size": [20, 40, 80]}, f"if size == 40: {statement}")
    assert outcome["winner"]["size"] in (20, 80) and outcome["tried"] == 3
    cause = f"probe.py, line 12: {error}"
    assert outcome["failures"] == [
        {"settings": {"size": 40}, "instance": "K2", "tin": 100, "error": cause}
    ]


@pytest.mark.parametrize(
    "sizes, message",
    [
        ([10, 20], "its own settings fail: size=20 on K2 .* line 12: ZeroDivisionError"),
        ([30, 40], "all 2 settings that were tried fail. The first was size=.0 on K2"),
    ],
)
def test_a_tuning_stops_if_the_own_settings_fail_or_all_do(tmp_path, sizes, message):
    with pytest.raises(fjsp.InputError, match=f"cannot tune Probe, since {message}"):
        tune_probe(tmp_path, {"size": sizes}, "if size >= 20: 1 / 0")


@pytest.mark.parametrize(
    "statement",
    [
        "raise KeyboardInterrupt",
        "raise SystemError from KeyboardInterrupt()",
        "run.budget.interrupted = True",
    ],
)
def test_ctrl_c_ends_a_tuning_and_is_no_failure(tmp_path, statement):
    with pytest.raises(KeyboardInterrupt):
        tune_probe(tmp_path, {"size": [20, 40]}, f"if size == 40: {statement}")


def test_a_tuning_seeds_the_global_generators(tmp_path):
    _, first = tune_probe(tmp_path, {"size": [20, 40]})
    _, second = tune_probe(tmp_path, {"size": [20, 40]})
    assert first == second and len({run["drawn"] for run in first}) == 3  # one for each heat


@pytest.mark.parametrize("minimum, maximum", [("step_min", "step_max"), ("min_gap", "max_gap")])
def test_any_minimum_is_lowered_to_its_maximum(tmp_path, minimum, maximum):
    body = f"assert {minimum} <= {maximum}"
    digits = {"low": 1, "high": 9}
    outcome, _ = tune_probe(tmp_path, {minimum: digits, maximum: digits}, body)
    assert "failures" not in outcome

    def winner(spans, fixed):
        return tune_probe(tmp_path, spans, body, start=fixed)[0]["winner"]

    assert winner({minimum: [9]}, {}) == {minimum: 6}
    assert winner({minimum: [9]}, {maximum: 7}) == {minimum: 7}
    assert winner({maximum: [2]}, {}) == {minimum: 2, maximum: 2}
    assert winner({maximum: [2]}, {minimum: 3}) == {minimum: 2, maximum: 2}


def test_only_numbers_of_a_tuned_pair_are_lowered():
    others = {"a_max": None, "b_min": 5, "b_max": 0}
    assert ranges.with_minimums_lowered({"a_min": 3}, others) == {"a_min": 3}
    assert ranges.edge({"low": 1, "high": 9, "log": True}, 0) == "low"


def race(cost_of, instance_count, runs=600, spans=None):
    """Race on a made-up cost, and return the race, its winner, and the winner's instances."""
    met = defaultdict(set)

    def run_heat(settings, heat):
        met[repr(settings)].add(heat % instance_count)
        return cost_of(settings["x"], heat)

    contest = Race(run_heat, instance_count, runs, seed=1)
    proposer = Proposer(spans or {"x": {"low": 0.0, "high": 1.0}}, {"x": 0.9}, seed=1)
    winner = contest.find_winner(proposer)
    return contest, winner, met[repr(winner.settings)]


@pytest.mark.parametrize("instance_count", [4, 12, 30])
@pytest.mark.parametrize("slope, noise", [(1, 0.03), (0, 0.03), (0, 0)])
def test_600_runs_try_60_settings_and_the_winner_meets_all_instances(instance_count, slope, noise):
    def cost_of(x, heat):
        size_of_instance = heat % instance_count
        luck = random.Random(f"{x} {heat}").gauss(0, noise)
        return size_of_instance + slope * abs(x - 0.3) + luck

    contest, winner, met = race(cost_of, instance_count)
    assert len(contest.trials) >= 60 and contest.spent <= 600 and len(met) == instance_count
    assert slope * abs(winner.settings["x"] - 0.3) < 0.03


def test_the_fewest_runs_allowed_still_let_the_winner_meet_all_instances():
    contest, winner, met = race(lambda x, heat: x, instance_count=30, runs=60)
    assert contest.spent <= 60 and len(met) == 30 and winner.settings["x"] < 0.9


def test_a_champion_that_fails_on_the_last_instance_does_not_win():
    def cost_of(x, heat):
        return None if (x, heat) == (0.1, 29) else x

    _, winner, met = race(cost_of, instance_count=30, spans={"x": [0.1, 0.5, 0.9]})
    assert winner.settings == {"x": 0.5} and len(met) == 30


@pytest.mark.parametrize("low, high", [(1, 10_000), (0.01, 100.0)])
def test_the_even_draws_are_even_on_a_logarithmic_scale(low, high):
    span = {"low": low, "high": high, "log": True}
    proposer = Proposer({"size": span}, {}, seed=1)
    draws = [proposer._draw_evenly(span) for _ in range(2000)]  # noqa: SLF001
    assert low <= min(draws) and max(draws) <= high and {*map(type, draws)} == {type(low)}
    assert 0.5 < statistics.median(draws) / (low * high) ** 0.5 < 1.5
