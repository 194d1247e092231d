"""How many individuals it takes to reach a makespan, in the manner of COCO and IOHanalyzer.

Those are two platforms for benchmarking optimisers.

All of it is read from the column `trace` of the runs. A trace lists a run's improvements, each as
[individuals so far, best makespan]. The trace of a timed run counts seconds instead.

A run *hits* when it reaches its instance's *target*, the makespan that counts as a success. `POINT`
names the columns that the runs of one group share: instance, algorithm and TIN.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fjsp.analysis.bootstrap import interval, resample
from fjsp.analysis.indexes import POINT, largest_budget, short

Trace = Sequence[Sequence[float]]

_STEPS_OF_A_CURVE = 60
_FIRST_STEP_OF_A_DISTRIBUTION = 100  # individuals
_WIDEST_SPAN_OF_CONVERGENCE = 1e4  # the last step of a curve, as a multiple of its first
_ROUNDING_ERROR = 1e-9

# The makespan of a run that has no schedule yet. Infinity would spoil the quantiles beside it.
_NO_SCHEDULE = 1e30
# A quantile above this was interpolated from such a run.
_LONGEST_REAL_MAKESPAN = _NO_SCHEDULE / 1e3


def hitting_times(runs: pd.DataFrame, slack: float = 0) -> np.ndarray:
    """Return how many individuals each run took to reach its target, or infinity if it never did.

    With a `slack` of 0.05, a makespan up to 5% above the target will do. Individuals are counted to
    the end of the batch that got there.
    """
    counts = [
        _individuals_until(trace, target * (1 + slack))
        for trace, target in zip(runs["trace"], runs["target"], strict=True)
    ]
    return np.array(counts, dtype=float)


def _individuals_until(trace: Trace, wanted_makespan: float) -> float:
    """Return how many individuals a run took to reach a makespan, or infinity if it never did."""
    for individuals, makespan in trace:
        if makespan <= wanted_makespan + _ROUNDING_ERROR:
            return individuals
    return np.inf


def expected_individuals(runs: pd.DataFrame) -> pd.DataFrame:
    """Estimate how many individuals it takes to reach the target, if failed runs are restarted.

    This is the expected running time (ERT) of COCO: the individuals that all runs spent until their
    success or their end, divided by the number of successes.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `evaluations`, `trace`,
        `target` and `success`.

    Returns
    -------
    DataFrame
        A row per `instance`, `algorithm` and `tin`, with the number of `hits`, the `ERT`, and its
        95% bootstrap percentile interval from `ERT_low` to `ERT_high`. Without a hit, all three are
        infinite.

    Examples
    --------
    One run succeeds after 300 individuals, and the other fails after 1,000.

    >>> runs = pd.DataFrame({"trace": [[[100, 12], [300, 11]], [[100, 13]]]})
    >>> runs = runs.assign(instance="K1", algorithm="S1", tin=1000, evaluations=1000)
    >>> expected_individuals(runs.assign(target=11, success=[True, False]))
      instance algorithm   tin  hits     ERT  ERT_low  ERT_high
    0       K1        S1  1000     1  1300.0    300.0       inf
    """
    # A run that never hits has an infinite hitting time, so it is charged all its evaluations.
    runs = runs.assign(spent=np.minimum(hitting_times(runs), runs["evaluations"]))
    rows = []
    for (instance, algorithm, tin), point_runs in runs.groupby(POINT, sort=False):
        spent = point_runs["spent"].to_numpy()
        hits = point_runs["success"].to_numpy()
        with np.errstate(divide="ignore"):  # without a hit, it is meant to be infinite
            expected = spent.sum() / hits.sum()
            # `resample` draws the same runs for arrays of one shape, so each run's individuals
            # stay with its hit.
            resampled = resample(spent).sum(axis=-1) / resample(hits).sum(axis=-1)
        low, high = interval(resampled)
        rows.append((instance, algorithm, tin, hits.sum(), expected, low, high))
    return pd.DataFrame(rows, columns=[*POINT, "hits", "ERT", "ERT_low", "ERT_high"])


def at_largest_tin(expected: pd.DataFrame) -> pd.DataFrame:
    """Lay out the table of `expected_individuals` for reading, at each instance's largest TIN.

    The result has a row per algorithm and a column per instance. A cell is the ERT and its interval
    as text, such as "12k [8.5k, 19k]", or "∞" if no run reached the target.
    """
    longest = largest_budget(expected)
    texts = longest[["ERT", "ERT_low", "ERT_high"]].map(_with_two_digits)
    cells = texts["ERT"] + " [" + texts["ERT_low"] + ", " + texts["ERT_high"] + "]"
    cells = cells.where(longest["hits"] > 0, "∞")
    return longest.assign(ERT=cells).pivot(index="algorithm", columns="instance", values="ERT")


def _with_two_digits(individuals: float) -> str:
    """Round a count to two significant digits and abbreviate it: 12,345 becomes "12k"."""
    if np.isinf(individuals):
        return "∞"
    rounded = float(f"{individuals:.2g}")
    return short(rounded)


def distribution(runs: pd.DataFrame, slacks: Sequence[float] = (0,)) -> pd.DataFrame:
    """Compute the share of targets that are met as the runs of the largest TIN go on.

    This is the empirical distribution function of the run lengths, over all pairs of a run and a
    target.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `trace` and `target`.
    slacks : sequence of float
        The targets, each as a share above the instance's own: 0.05 is 5% above it.

    Returns
    -------
    DataFrame
        A curve per `instance` and `algorithm`: the share `solved` after so many `individuals`. It
        has up to 60 rows, from 100 individuals to the TIN, evenly spaced on a log scale.

    Examples
    --------
    >>> runs = pd.DataFrame({"trace": [[[100, 12], [300, 11]], [[100, 13]]]})
    >>> runs = runs.assign(instance="K1", algorithm="S1", tin=1000, target=11)
    >>> distribution(runs).iloc[[0, -1]]
       instance algorithm  individuals  solved
    0        K1        S1          100     0.0
    59       K1        S1         1000     0.5
    """
    curves = []
    runs_by_curve = largest_budget(runs).groupby(["instance", "algorithm"], sort=False)
    for (instance, algorithm), curve_runs in runs_by_curve:
        tin = curve_runs["tin"].iloc[0]
        first_step = min(_FIRST_STEP_OF_A_DISTRIBUTION, tin)
        steps = _whole_numbers(np.geomspace(first_step, tin, _STEPS_OF_A_CURVE))

        run_lengths = np.concatenate([hitting_times(curve_runs, slack) for slack in slacks])
        solved_counts = np.searchsorted(np.sort(run_lengths), steps, side="right")
        curve = {
            "instance": instance,
            "algorithm": algorithm,
            "individuals": steps,
            "solved": solved_counts / len(run_lengths),
        }
        curves.append(pd.DataFrame(curve))
    return pd.concat(curves, ignore_index=True)


def _whole_numbers(steps: np.ndarray) -> np.ndarray:
    """Round the steps of a curve to whole individuals, and drop those that then repeat."""
    return np.unique(steps.round().astype(int))


def convergence(runs: pd.DataFrame) -> pd.DataFrame:
    """Compute the median and the quartiles of the best makespan so far, as the runs go on.

    Only the runs of each instance's largest TIN, or longest time limit, are used. A run counts as
    the worst until its first schedule, and keeps its makespan once it has ended.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `trace`, and either `tin` or
        `time_limit`.

    Returns
    -------
    DataFrame
        A curve per `instance` and `algorithm`, of up to 60 rows that are evenly spaced on a log
        scale of `individuals`, or of `seconds` for timed runs. `median` is the median, and
        `median_low` and `median_high` are the quartiles. Each is NaN while too few runs have a
        schedule. `plots.by_instance` draws the table.

    Examples
    --------
    >>> runs = pd.DataFrame({"trace": [[[100, 15], [300, 11]], [[100, 13]]]})
    >>> convergence(runs.assign(instance="K1", algorithm="S1", tin=1000)).iloc[[0, -1]]
       instance algorithm  individuals  median  median_low  median_high
    0        K1        S1          100    14.0        13.5         14.5
    59       K1        S1         1000    12.0        11.5         12.5
    """
    timed = "time_limit" in runs
    unit = "seconds" if timed else "individuals"
    curves = []
    for instance, instance_runs in largest_budget(runs).groupby("instance", sort=False):
        steps = _convergence_steps(instance_runs, timed)
        for algorithm, curve_runs in instance_runs.groupby("algorithm", sort=False):
            makespans = [_best_at_steps(trace, steps) for trace in curve_runs["trace"]]
            quartiles = np.quantile(makespans, [0.25, 0.5, 0.75], axis=0)
            low, median, high = np.where(quartiles < _LONGEST_REAL_MAKESPAN, quartiles, np.nan)
            curve = {
                "instance": instance,
                "algorithm": algorithm,
                unit: steps,
                "median": median,
                "median_low": low,
                "median_high": high,
            }
            curves.append(pd.DataFrame(curve))
    return pd.concat(curves, ignore_index=True)


def _convergence_steps(runs: pd.DataFrame, timed: bool) -> np.ndarray:
    """Return steps on a log scale, from the first schedule of any run to the end of the budget.

    The runs must all have the same budget.
    """
    budget = runs["time_limit" if timed else "tin"].iloc[0]
    first_improvements = [trace[0] for trace in runs["trace"] if trace]
    earliest = min((moment for moment, _ in first_improvements), default=budget)
    first_step = np.clip(earliest, budget / _WIDEST_SPAN_OF_CONVERGENCE, budget)
    steps = np.geomspace(first_step, budget, _STEPS_OF_A_CURVE)
    return np.unique(steps) if timed else _whole_numbers(steps)


def _best_at_steps(trace: Trace, steps: np.ndarray) -> np.ndarray:
    """Return one run's best makespan so far at each step."""
    # A timed run may overshoot its limit to finish an iteration. What it finds then counts as found
    # at the last step.
    moments = [min(moment, steps[-1]) for moment, _ in trace]
    improvements_so_far = np.searchsorted(moments, steps, side="right")
    # Item n is the best makespan after n improvements.
    best_after = np.array([_NO_SCHEDULE] + [makespan for _, makespan in trace])
    return best_after[improvements_so_far]
