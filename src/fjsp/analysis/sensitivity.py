"""What the settings of the `sensitivity` target say about each claim."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from fjsp.analysis.claims import Claim, judge, ledger
from fjsp.analysis.results import Results
from fjsp.analysis.rules import NO, PARTLY, VERDICTS, YES

JUDGED = [f"C{number}" for number in range(6, 15)]  # the claims that name no TIN


def _by_setting(
    results: Results, baseline: pd.DataFrame
) -> Iterator[tuple[str, dict[str, Any], pd.DataFrame]]:
    """Each setting's name, changes and runs. An algorithm that it does not touch keeps its own."""
    study, groups = results.study, dict[str, list[str]](baseline=[])
    for name in study.settings:
        groups.setdefault(name.partition(" ")[2], []).append(name)
    for setting, names in groups.items():
        own = results.runs[results.runs["algorithm"].isin(names)]
        own = own.assign(algorithm=own["algorithm"].map(study.algorithms))
        kept = baseline[~baseline["algorithm"].isin(own["algorithm"])]
        changes = {key: value for name in names for key, value in study.settings[name].items()}
        yield setting, changes, pd.concat([kept, own]).sort_values("algorithm", kind="stable")


def settings_table(results: Results, claims: Sequence[Claim]) -> pd.DataFrame:
    """One row per setting: its verdicts, and each algorithm's mean gap, diversity and best."""
    wanted, rows = [claim for claim in claims if claim["id"] in JUDGED], []
    baseline = results.runs[~results.runs["algorithm"].isin(results.study.settings)]
    for setting, changes, runs in _by_setting(results, baseline):
        kind = "single" if "=" in setting else "joint" if "random" in setting else "probe"
        row = {"kind": kind if changes else "baseline", "setting": setting}
        row |= ledger(judge(runs, wanted), wanted).set_index("id")["verdict"].to_dict()
        means = runs.groupby("algorithm")[["gap", "diversity", "convergence", "success"]].mean()
        means["best_K5"] = runs[runs["instance"] == "K5"].groupby("algorithm")["makespan"].min()
        for measure in means:
            row |= {f"{measure}_{a}": round(value, 4) for a, value in means[measure].items()}
        rows.append(row | {"changes": " ".join(f"{k}={v}" for k, v in changes.items())})
    return pd.DataFrame(rows)


def probes_table(probes: Results, main: Results, claims: Sequence[Claim]) -> pd.DataFrame:
    """Every check of the main experiment again, under each probe."""
    return pd.concat(
        judge(runs, claims).drop(columns="distance").assign(setting=setting)
        for setting, _, runs in _by_setting(probes, main.runs)
    )


def shares(settings: pd.DataFrame, claims: Iterable[Claim]) -> pd.DataFrame:
    """Per claim: the share of plausible settings with each verdict, and the changes that flip it.

    A single change flips a claim if it moves it among reproduced, partly and not reproduced.
    Probes were chosen after the results were seen, so they are left out.
    """
    plausible = settings[settings["kind"] != "probe"]
    single, joint = (settings[settings["kind"] == kind] for kind in ("single", "joint"))
    rows = []
    for claim in claims:
        if (key := claim["id"]) in settings:
            baseline = settings.loc[settings["kind"] == "baseline", key].item()
            flips = single[(single[key] != baseline) & single[key].isin([YES, PARTLY, NO])]
            groups = flips.groupby(key, sort=False)["setting"].agg(", ".join)
            names = ("share_holds", "share_partly", "share_fails", "share_inconclusive")
            rows.append(
                {"id": key, "claim": claim["claim"], "baseline": baseline}
                | {"settings": len(plausible)}
                | {n: (plausible[key] == v).mean() for n, v in zip(names, VERDICTS, strict=True)}
                | {"share_holds_random": (joint[key] == YES).mean()}
                | {"flipped_by": "; ".join(f"to {v}: {text}" for v, text in groups.items())}
            )
    return pd.DataFrame(rows)
