"""Made-up papers, whose truth is known: to test the rules and the inference.

A paper is a list of claims. `write_paper` makes one that is true of some runs, and
`shuffle_labels` one that tells the real observations of the wrong algorithms.

S1 to S7 are the paper's algorithms, and K1 to K5 its instances. Vargha and Delaney's *A* is the
share of pairs of runs in which the first is higher. From `SMALL_EFFECT` on, the made-up authors
notice the difference.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fjsp.analysis.rank_correlation import mean_spearman
from fjsp.analysis.rank_tests import superiority
from fjsp.analysis.statistics import cube, ranking
from fjsp.replication.claim_checks import Check, select_runs
from fjsp.replication.claims import Claim
from fjsp.replication.observation_probability import NAMED_TINS, UNNAMED_TIN_CHANCE
from fjsp.replication.rules import NEGLIGIBLE, NO_EFFECT, SMALL_EFFECT
from fjsp.solver.parameters import PAPER

# The least Spearman's rho that made-up authors report. The real ones saw a correlation of diversity
# and convergence in orders that give 0.75 and 1.
VISIBLE_RHO = 0.7


def write_paper(
    runs: pd.DataFrame, claims: Sequence[Claim], rng: np.random.Generator
) -> list[Claim]:
    """Return the claims that the authors would have made, had these been their runs.

    Each check of the real `claims` is a template: the authors look at the same thing, and report
    what these runs show there. A check is dropped if they would see nothing worth reporting, and
    a claim if none of its checks is left.
    """
    authors_runs = _on_random_grid(runs, rng)  # they need not have tried all our TINs
    paper = []
    for claim in claims:
        observations = []
        for template in claim["checks"]:
            # A check with `to` is about the start of a curve, which the real authors saw. A random
            # grid might lack those small TINs, so such a check gets all runs.
            has_stated_tins = "to" in template
            visible_runs = runs if has_stated_tins else authors_runs
            selected = select_runs(visible_runs, template)
            if selected is None:
                continue
            if observation := _observe(selected, template):
                observations.append(observation)
        if observations:
            paper.append(claim | {"checks": observations})
    return paper


def _on_random_grid(runs: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Keep the runs at the TINs that the real paper names, and at a random half of our others.

    An instance for which it names no TIN keeps all of ours.
    """
    grid = runs[["instance", "tin"]].drop_duplicates()
    is_required = [
        instance not in NAMED_TINS or tin in NAMED_TINS[instance]
        for instance, tin in grid.itertuples(index=False)
    ]
    is_drawn = rng.random(len(grid)) < UNNAMED_TIN_CHANCE
    return runs.merge(grid[np.array(is_required) | is_drawn])


def _observe(runs: pd.DataFrame, template: Check) -> Check | None:
    """Rewrite a check to say what these runs show, or return None if there is nothing to report.

    For example, "S5 comes first" becomes "S3 comes first" if S3 does so in these runs.
    """
    match template["rule"]:
        case "reaches" | "finds" | "never" | "ends_at":
            return _observe_makespan(runs, template)
        case "level":
            values = runs.loc[runs["algorithm"] == template["algorithm"], template["measure"]]
            return template | {"between": [round(float(values.mean()), 2)]}
        case "order":
            means = runs.groupby("algorithm")[template["measure"]].mean()
            return template | {"rising": list(means.sort_values().index)}
        case "place":
            best_first = ranking(runs, template["index"])["algorithm"]
            return template | {"algorithm": best_first.iloc[template["place"] - 1]}
        case "correlated":
            return template if _shows_correlation(runs, template) else None
        case "falls":
            return template if _shows_fall(runs, template) else None
        case "always_above" if _is_always_above(runs, template):
            return template
        case "better" | "no_better":
            return _compare_makespans(runs, template)
        case _:  # "higher", or an "always_above" that does not hold at every TIN
            return _compare_measures(runs, template)


def _observe_makespan(runs: pd.DataFrame, template: Check) -> Check:
    """Report an algorithm's best makespan, or whether and when it reaches the template's."""
    algorithm_runs = runs[runs["algorithm"] == template["algorithm"]]
    # On K5 the paper gives each algorithm's best makespan. That of S5 has the rule "finds" only
    # because it is the optimum, which nothing can beat. In other runs it may be higher.
    is_best_on_k5 = template["rule"] == "finds" and template["instance"] == "K5"
    if template["rule"] == "ends_at" or is_best_on_k5:
        return template | {"rule": "ends_at", "makespan": int(algorithm_runs["makespan"].min())}

    tins_of_hits = algorithm_runs.loc[algorithm_runs["makespan"] <= template["makespan"], "tin"]
    without_tin = template.copy()
    without_tin.pop("tin", None)
    if tins_of_hits.empty:
        return without_tin | {"rule": "never"}
    if template["rule"] == "finds":
        return without_tin
    return without_tin | {"rule": "reaches", "tin": int(tins_of_hits.min())}


def _shows_correlation(runs: pd.DataFrame, template: Check) -> bool:
    """Tell whether Spearman's rho across the algorithms is high enough to be seen in a figure."""
    x_means = cube(runs, template["x"], PAPER).mean(axis=-1)  # by [TIN, algorithm]
    y_means = cube(runs, template["y"], PAPER).mean(axis=-1)
    return bool(mean_spearman(x_means, y_means) >= VISIBLE_RHO)


def _shows_fall(runs: pd.DataFrame, template: Check) -> bool:
    """Tell whether the shortest runs lie above the longest, by Vargha and Delaney's A."""
    values = cube(runs, template["measure"], [template["algorithm"]])[:, 0]  # by [TIN, run]
    return bool(superiority(values[0], values[-1]) >= SMALL_EFFECT)


def _is_always_above(runs: pd.DataFrame, template: Check) -> bool:
    """Tell whether the template's algorithm has a higher mean than the other at every TIN."""
    algorithms = [template["algorithm"], template["other"]]
    means = cube(runs, template["measure"], algorithms).mean(axis=-1)  # by [TIN, algorithm]
    return bool((means[:, 0] > means[:, 1]).all())


def _compare_makespans(runs: pd.DataFrame, template: Check) -> Check:
    """Report that the template's algorithm is better than the other, or that it is no better."""
    share_of_wins = 1 - _share_higher(runs, "makespan", template)  # the lower makespan wins
    return template | {"rule": "better" if share_of_wins >= SMALL_EFFECT else "no_better"}


def _compare_measures(runs: pd.DataFrame, template: Check) -> Check | None:
    """Report which of the template's two algorithms is higher, unless they hardly differ."""
    share_higher = _share_higher(runs, template["measure"], template)
    if share_higher >= SMALL_EFFECT:
        return template | {"rule": "higher"}
    if share_higher <= NO_EFFECT - NEGLIGIBLE:
        return template | {
            "rule": "higher",
            "algorithm": template["other"],
            "other": template["algorithm"],
        }
    return None


def _share_higher(runs: pd.DataFrame, column: str, template: Check) -> float:
    """Return Vargha and Delaney's A of the template's algorithm over the other, across TINs."""
    pair = cube(runs, column, [template["algorithm"], template["other"]])
    return superiority(pair[:, 0], pair[:, 1]).mean()


def shuffle_labels(claims: Sequence[Claim], rng: np.random.Generator) -> list[Claim]:
    """Return the same claims with the names S1 to S7 shuffled, in one way for the whole paper."""
    new_names = dict(zip(PAPER, rng.permutation(PAPER).tolist(), strict=True))
    paper = []
    for claim in claims:
        checks = [_with_new_names(check, new_names) for check in claim["checks"]]
        paper.append(claim | {"checks": checks})
    return paper


def _with_new_names(check: Check, new_names: Mapping[str, str]) -> Check:
    renamed = check.copy()
    if "algorithm" in check:
        renamed["algorithm"] = new_names[check["algorithm"]]
    if "other" in check:
        renamed["other"] = new_names[check["other"]]
    if "rising" in check:
        renamed["rising"] = [new_names[name] for name in check["rising"]]
    return renamed
