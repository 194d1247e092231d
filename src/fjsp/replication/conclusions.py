"""The table that opens the README and the report: the paper's conclusions beside our results."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fjsp.analysis import text
from fjsp.replication.answers import FITTED, UNTESTED

# The claims behind the three conclusions of the paper's section 6, by id.
WORDING = {
    "C6": "The mixed structure (S5) is the best",
    "C7": "The multistage structure (S7) is second",
    "C13": "Several populations improve the GA",
    "C14": "Several populations do not improve IWO",
    "C12": "Several populations raise diversity",
    "C10": "More diverse algorithms converge later",
    "C11": "More diverse algorithms find the optimum more often",
    "C15": "The Hamming distance represents diversity",
}
_PLACE_OF_CLAIM = {"C6": {"S5": 1}, "C7": {"S7": 2}}
_WITH_A_CHECK_PER_INSTANCE = ("C13", "C14")
_ON_THE_INDEX = "C15"  # the appendix has no section on it


def table(ledger: pd.DataFrame, ranks: pd.DataFrame) -> str:
    """Return the table in Markdown, with links that start from notebooks/.

    `ledger` is `Answers.claims`, with the row for C15. `ranks` is from `rankings.of_experiments`,
    with a column `reading`: "text", "inferred", or "this study" for a user's own runs.
    """
    is_reference = ledger["basis"].iloc[0] == FITTED
    reading_of_study = "inferred" if is_reference else "this study"
    claims = ledger.set_index("id", drop=False)
    rows = []
    for claim_id, wording in WORDING.items():
        claim = claims.loc[claim_id]
        under_text = _cell(claim, "text", ranks[ranks["reading"] == "text"])
        of_study = _cell(claim, "in_sample", ranks[ranks["reading"] == reading_of_study])
        section = text.anchor(f"{claim_id}. {claim['claim']}")
        link = "beyond/diversity.ipynb" if claim_id == _ON_THE_INDEX else f"appendix.ipynb{section}"
        rows.append([wording, under_text, of_study, f"[claim {claim_id}]({link})"])
    heading = "Inferred settings (fitted)" if is_reference else "This study"
    return text.table(["The paper reports", "Text settings", heading, "Details"], rows)


def _cell(claim: Mapping[str, Any], kind: str, ranks: pd.DataFrame) -> str:
    """Return a claim's verdict on one kind of run, with counts. `in_sample` is the study's own."""
    verdict = claim[f"{kind}_verdict"]
    if verdict == UNTESTED:
        return verdict
    if claim["id"] in _PLACE_OF_CLAIM:
        places = _PLACE_OF_CLAIM[claim["id"]]
        by_mean = experiments_with(places, ranks, "AVTIN")
        by_best = experiments_with(places, ranks, "OVTIN")
        return f"**{verdict}**: by mean makespan in {by_mean}, by best makespan in {by_best}"
    if claim["id"] in _WITH_A_CHECK_PER_INSTANCE:
        return f"**{verdict}**: on {claim[f'{kind}_holding']} of {claim['checks']} instances"
    return f"**{verdict}**"


def experiments_with(places: Mapping[str, int], ranks: pd.DataFrame, index: str) -> str:
    """Count the experiments in which some algorithms take these places, as in "4 of 5"."""
    of_index = ranks[ranks["ranked_by"] == index]
    place_of = of_index.pivot(index="seed", columns="algorithm", values="place")
    holds = (place_of[list(places)] == pd.Series(places)).all(axis="columns")
    return f"{holds.sum()} of {len(holds)}"
