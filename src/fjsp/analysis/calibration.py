"""For copies of version 0.1's calibration notebook, which read data/released."""

import pandas as pd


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
