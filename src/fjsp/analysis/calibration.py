"""How well each candidate of the calibration fits the B claims, and what that says."""

from collections.abc import Mapping, Sequence

import pandas as pd

from fjsp.analysis.claims import Claim, run_check
from fjsp.analysis.results import Results

CAP = 3  # tolerances; one hopeless check must not outweigh all others


def loss(runs: pd.DataFrame, claims: Sequence[Claim], algorithm: str) -> float:
    """The mean distance from the paper over the fitted checks of one algorithm."""
    checks = [c for claim in claims if claim.get("fitted") for c in claim["checks"]]
    distances = [run_check(runs, c).distance for c in checks if c["algorithm"] == algorithm]
    return float(pd.Series(distances).clip(upper=CAP).mean())


def losses(results: Results, claims: Sequence[Claim]) -> dict[str, float]:
    """By variant, best first. B6 compares IWO with the GA, so it is set beside the best GA."""
    study, runs = results.study, dict(list(results.runs.groupby("algorithm")))
    found, beside = dict[str, float](), list[pd.DataFrame]()
    for base in ("S1", "S2"):
        own = {n: runs[n].assign(algorithm=base) for n, a in study.algorithms.items() if a == base}
        found |= {name: loss(pd.concat([*beside, own[name]]), claims, base) for name in own}
        beside = [own[min(own, key=found.__getitem__)]]
    return dict(sorted(found.items(), key=lambda pair: pair[1]))


def trials(stages: Mapping[str, Results], claims: Sequence[Claim]) -> pd.DataFrame:
    """One row per stage and variant."""
    rows = []
    for stage, results in stages.items():
        study, scores = results.study, losses(results, claims)
        for name, base in study.algorithms.items():
            row = {"algorithm": base, "stage": stage, "seed": study.seeds.get(name, study.seed)}
            rows.append(row | {"loss": scores[name]} | study.settings[name])
    return pd.DataFrame(rows).sort_values("algorithm", kind="stable")


def profile(trials: pd.DataFrame) -> pd.DataFrame:
    """The best screening loss with each value of each parameter, and what follows from it.

    A value is `plausible` if that loss is within two standard errors of a difference of the best.
    """
    rows = []
    for algorithm, own in trials.groupby("algorithm"):
        own = own.dropna(axis="columns").convert_dtypes()
        screen, final, repeat = (own[own["stage"] == s] for s in ("screen", "final", "repeat"))
        limit = screen["loss"].min() + 2 * 2**0.5 * repeat["loss"].std()
        winner = final.loc[final["loss"].idxmin()]
        for name in own.columns.drop(["algorithm", "stage", "seed", "loss"]):
            for value, best in screen.groupby(name)["loss"].min().items():
                rows.append(
                    (algorithm, name, value, best, limit, best <= limit, value == winner[name])
                )
    columns = ["algorithm", "parameter", "value", "loss", "limit", "plausible", "chosen"]
    return pd.DataFrame(rows, columns=columns)
