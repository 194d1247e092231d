"""For copies of the released notebook on the structures, whose bases were tuned on grids."""

import numpy as np
import pandas as pd

from fjsp.analysis.results import Results
from fjsp.analysis.statistics import cube, interval, mean_spearman, resample, shuffled_p

PAPERS = ["multipopulation", "mixed", "parallel", "multistage"]
CONTROLS = ["restarts", "larger"]


def table(name: str, results: Results) -> pd.DataFrame:
    runs, columns = results.runs, ["instance", "tin", "run", "makespan", "target"]
    if name == "structures_tuning":
        words = runs["algorithm"].str.partition(" ")
        return runs.assign(base=words[0], settings=words[2])[["base", "settings", *columns]]
    settings = pd.DataFrame([results.study.settings[n] for n in runs["algorithm"]], runs.index)
    return settings[["base", "structure"]].join(runs[[*columns, "diversity"]]).round(4)


def best_settings(tuning: pd.DataFrame) -> pd.DataFrame:
    """Each base's settings, best first by the geometric mean of makespan over best known."""
    logs = np.log(tuning["makespan"] / tuning["target"])
    means = tuning.assign(gap=logs).groupby(["base", "settings"], sort=False)["gap"].mean()
    return (100 * np.expm1(means)).reset_index().sort_values("gap", kind="stable")


def _changes(runs: pd.DataFrame, names: list[str]) -> np.ndarray:
    """Of one base's mean makespan against `names[0]`, in percent, by [sample, instance, structure].

    The first sample is the data, and the others are its bootstrap samples.
    """
    values = cube(runs.assign(algorithm=runs["structure"]), "makespan", names)
    means = np.concatenate([values[None], resample(values)]).mean(axis=-1)
    return 100 * (means / means[..., :1] - 1)


def effects(runs: pd.DataFrame) -> pd.DataFrame:
    """A row per base and structure. Instances weigh equally, and intervals redraw the runs."""
    rows, names = [], ["alone", *PAPERS, *CONTROLS]
    for base, own in runs.groupby("base", sort=False):
        by_instance = _changes(own, names)
        changes = by_instance.mean(axis=1)
        winners = np.array(PAPERS)[changes[1:, 1 : 1 + len(PAPERS)].argmin(axis=1)]
        for i, name in enumerate(names):
            low, high = interval(changes[1:, i])
            same = own[own["structure"] == name]
            rows.append(
                {"base": base, "structure": name, "change": changes[0, i]}
                | {"change_low": low, "change_high": high}
                | {"instances_improved": (by_instance[0, :, i] < 0).sum()}
                | {"share_best": (winners == name).mean() if name in PAPERS else np.nan}
                | {"gap": (100 * (same["makespan"] / same["target"] - 1)).mean()}
                | {"diversity": same["diversity"].mean()}
            )
    return pd.DataFrame(rows)


def against(runs: pd.DataFrame, structure: str, other: str) -> pd.DataFrame:
    """For each base, the change of mean makespan from `other` to `structure`, with its interval."""
    rows = []
    for base, own in runs.groupby("base", sort=False):
        changes = _changes(own, [other, structure])[..., 1].mean(axis=1)
        rows.append((base, changes[0], *interval(changes[1:])))
    return pd.DataFrame(rows, columns=["base", "change", "change_low", "change_high"])


def diversity_and_gain(runs: pd.DataFrame) -> tuple[float, float]:
    """Do several populations help the less diverse bases more, as the paper expects?

    Spearman's rho across the bases, within each instance, of a base's diversity alone and the
    change of its makespan; positive is the paper's way. And the share of relabellings as good.
    """
    bases = list(runs["base"].unique())
    alone = runs[runs["structure"] == "alone"]
    diversity = cube(alone.assign(algorithm=alone["base"]), "diversity", bases).mean(axis=-1)
    pair = ["alone", "multipopulation"]
    change = np.transpose([_changes(runs[runs["base"] == b], pair)[0, :, 1] for b in bases])
    return float(mean_spearman(diversity, change)), shuffled_p(diversity, change)
