"""Opens our stored repeats of the paper's experiment, which differ in their seed.

Each function returns the runs of all seeds in one table, as `repeated_seeds.with_repeats` does.
"""

import pandas as pd

from fjsp.analysis.indexes import with_success
from fjsp.analysis.results import open_followup, open_stored
from fjsp.replication.repeated_seeds import pooled, with_repeats

_REPEATS_OF_READING = {"text": "text_repeats", "literal": "repeats", "inferred": "more_seeds"}


def of_reading(reading: str) -> pd.DataFrame:
    """Return the five experiments on K2 to K5 under the text, literal or inferred settings."""
    repeats, _ = open_followup(_REPEATS_OF_READING[reading])
    runs = with_repeats(open_stored(reading), repeats)
    return runs[runs["instance"] != "K1"]


def inferred_with_elite_crossed() -> pd.DataFrame:
    """Return the three experiments on K2 to K5 under the inferred settings, with the elite crossed.

    Only the algorithms that have a GA were run again. The others keep their runs.
    """
    crossed, _ = open_followup("inferred_crossed")
    protected = of_reading("inferred")
    has_no_ga = ~protected["algorithm"].isin(crossed["algorithm"])
    unchanged = protected[has_no_ga & protected["seed"].isin(crossed["seed"])]
    targets = open_stored("inferred").targets
    crossed = with_success(crossed[crossed["instance"] != "K1"], targets)
    return pooled(pd.concat([crossed, unchanged], ignore_index=True))
