"""For copies of version 0.1's sensitivity notebook, which read data/released."""

from collections.abc import Iterable

import pandas as pd

from fjsp.analysis.claims import Claim
from fjsp.analysis.rules import NO, PARTLY, VERDICTS, YES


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
