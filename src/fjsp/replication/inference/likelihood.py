"""How probable each observation of a paper is under a reading, according to the emulator.

An observation is a check of data/claims.yaml, and is of one of two kinds. A *makespan point* says
whether and when an algorithm reached a makespan, so it has a true probability. The others describe
curves of means in the paper's figures. They get a score from 0 to 1, as if the predicted means had
a normal error. Its standard deviation is the *blur*. A *lead* is how far one mean is ahead of
another. Each kind of check has a `rule`, which rules.py explains.
"""

from collections.abc import Collection, Sequence
from itertools import combinations

import numpy as np
from scipy.special import ndtr as normal_cdf

from fjsp.analysis.indexes import RUNS
from fjsp.replication.claim_checks import Check
from fjsp.replication.claims import Claim, all_checks
from fjsp.replication.inference.emulator import Prediction
from fjsp.replication.observation_probability import NAMED_TINS, UNNAMED_TIN_CHANCE

# The least likelihood of an observation. Without it, one that no reading explains would outweigh
# all the others.
LIKELIHOOD_FLOOR = 0.005
# The emulator's error in the log odds of reaching a makespan, as {shift: weight}. The three stand
# for a normal error with a standard deviation of about 0.7.
LOG_ODDS_ERRORS = {-1.2: 1 / 6, 0: 2 / 3, 1.2: 1 / 6}

# How far the emulator and a glance at a figure may be off together; makespans as log ratios.
BLUR = {"makespan": 0.025, "diversity": 0.03, "convergence": 0.07}
VISIBLE_LEAD = 0.5  # in blurs: a difference must be large enough to be seen
SWAPPED_PAIR_FLOOR = 0.02  # the least that one pair of an order counts for
# The 21 pairs of seven algorithms tell about as much as 6 independent ones.
INDEPENDENT_PAIR_SHARE = 6 / 21


def observations(claims: Sequence[Claim], instances: Collection[str]) -> list[Check]:
    """Return the checks to fit: those that each concern a single one of these instances.

    Correlations, and places over several instances, are left out. They are what the paper
    concludes from its observations.
    """
    return [
        check
        for check in all_checks(claims)
        if check["instance"] in instances and check["rule"] != "correlated"
    ]


def observed_instances(checks: Sequence[Check]) -> list[str]:
    """Return the instances that the emulator must predict for these checks, in sorted order."""
    return sorted({check["instance"] for check in checks})


def log_likelihoods(prediction: Prediction, checks: Sequence[Check]) -> np.ndarray:
    """Return the log likelihood of each check under each reading, by [reading, check]."""
    likelihoods = np.transpose([_likelihood(prediction, check) for check in checks])
    return np.log(with_floor(likelihoods))


def with_floor(likelihoods: np.ndarray) -> np.ndarray:
    """Rescale likelihoods so that they run from `LIKELIHOOD_FLOOR` to 1."""
    return LIKELIHOOD_FLOOR + (1 - LIKELIHOOD_FLOOR) * likelihoods


def _likelihood(prediction: Prediction, check: Check) -> np.ndarray:
    """Return the likelihood of one check, by [reading]."""
    if "makespan" not in check:
        return _curve_likelihood(prediction, check)
    # A point's likelihood is a weighted mean over the errors that the emulator may make.
    weighted_likelihoods = [
        weight * _point_likelihood(prediction, check, shift)
        for shift, weight in LOG_ODDS_ERRORS.items()
    ]
    return np.sum(weighted_likelihoods, axis=0)


def _point_likelihood(prediction: Prediction, check: Check, log_odds_shift: float) -> np.ndarray:
    """Return the chance that the paper's experiment would show a makespan point, by [reading]."""
    instance = check["instance"]
    makespan = check["makespan"]
    tins = prediction.emulator.grid[instance]
    # The paper surely tried the TINs that its text names, and may have tried our others.
    is_named = np.isin(tins, NAMED_TINS[instance])
    tried_by_paper = np.where(is_named, 1, UNNAMED_TIN_CHANCE)  # a chance, by [TIN]

    def some_run_reaches(target: float) -> np.ndarray:
        """Return the chance that any of 20 runs reaches the target, by [reading, TIN]."""
        single_run = prediction.chance(check["algorithm"], instance, target, log_odds_shift)
        return 1 - (1 - single_run) ** RUNS

    reached = some_run_reaches(makespan)
    unseen = 1 - tried_by_paper * reached  # the TIN was not tried, or all its runs fell short
    # Only `reaches` names a TIN. For the other rules, all TINs count as earlier.
    first_tin = check.get("tin", np.inf)
    unseen_earlier = unseen[:, tins < first_tin].prod(axis=1)

    if check["rule"] == "reaches":
        nearest_tin_index = abs(tins - first_tin).argmin()
        return unseen_earlier * reached[:, nearest_tin_index]
    if check["rule"] == "ends_at":
        beaten = some_run_reaches(makespan - 1)
        never_beaten = (1 - tried_by_paper * beaten).prod(axis=1)
        # Of the experiments that never beat it, leave out those that do not even reach it.
        return (never_beaten - unseen_earlier).clip(0)
    if check["rule"] == "never":
        return unseen_earlier
    return 1 - unseen_earlier  # the rule `finds`


def _curve_likelihood(prediction: Prediction, check: Check) -> np.ndarray:
    """Score from 0 to 1 how well the predicted means show what a check says, by [reading]."""
    rule = check["rule"]
    instance = check["instance"]
    measure = check.get("measure", "makespan")
    blur = BLUR[measure]
    tins = prediction.emulator.grid[instance]
    in_range = (tins >= check.get("from", 0)) & (tins <= check.get("to", np.inf))

    def curve(algorithm: str) -> np.ndarray:
        """Return an algorithm's means at the check's TINs, by [reading, TIN]."""
        return prediction.mean(algorithm, instance, measure)[:, in_range]

    if not in_range.any():  # a small grid may lack them all, and then every reading fits alike
        reading_count = len(curve("S1"))  # any algorithm would do
        return np.ones(reading_count)
    if rule == "order":
        return _order_likelihood([curve(name).mean(axis=1) for name in check["rising"]], blur)

    means = curve(check["algorithm"])
    if rule == "level":
        return _level_likelihood(means.mean(axis=1), check["between"], blur)
    if rule == "falls":
        return _lead_likelihood(means[:, 0] - means[:, -1], blur)

    leads = means - curve(check["other"])
    if measure == "makespan":
        leads = -leads  # the shorter makespan leads
    if rule == "always_above":
        return _lead_likelihood(leads.min(axis=1), blur)
    if rule == "no_better":
        return 1 - _lead_likelihood(leads.mean(axis=1), blur)
    return _lead_likelihood(leads.mean(axis=1), blur)  # the rules `higher` and `better`


def _order_likelihood(rising_means: Sequence[np.ndarray], blur: float) -> np.ndarray:
    """Score how well means, by [algorithm, reading], rise from each algorithm to the next.

    This is a composite likelihood: the product of a probit term for each pair of algorithms,
    raised to a power below 1 because the pairs are not independent.
    """
    pair_likelihoods = []
    for lower, higher in combinations(rising_means, 2):
        in_order = normal_cdf((higher - lower) / blur)
        pair_likelihoods.append(SWAPPED_PAIR_FLOOR + (1 - SWAPPED_PAIR_FLOOR) * in_order)
    return np.prod(pair_likelihoods, axis=0) ** INDEPENDENT_PAIR_SHARE


def _level_likelihood(means: np.ndarray, between: Sequence[float], blur: float) -> np.ndarray:
    """Score means by a Gaussian kernel of their distance from a range, or from a single value."""
    distances = means - means.clip(between[0], between[-1])
    return np.exp(-((distances / blur) ** 2) / 2)


def _lead_likelihood(leads: np.ndarray, blur: float) -> np.ndarray:
    """Return the chance that each lead would be seen in a figure, by a probit model."""
    return normal_cdf(leads / blur - VISIBLE_LEAD)
