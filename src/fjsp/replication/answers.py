"""Each claim's verdict on each kind of run.

- `in_sample`: a study's own runs. The paper's study has settings that were fitted to these very
  claims, so its agreement with them proves little.
- `held_out`: each of K2 to K5 under settings that were inferred from the other three.
- `text`: settings that follow the paper's text, and are fitted to no claim about the structures.
- `literal`: the same, but with the GA's elite protected.
"""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from fjsp.analysis.indexes import with_success
from fjsp.analysis.results import Results, open_followup, open_stored
from fjsp.replication.claim_checks import describe_tins
from fjsp.replication.claims import Claim, all_checks, judge, ledger
from fjsp.replication.inference.summaries import claim_shares
from fjsp.replication.repeated_seeds import pooled, runs_with_seed, with_repeats
from fjsp.solver.parameters import PAPER

UNTESTED = "not tested"  # a fifth verdict, for runs that are too few or too short

# The values of the column `basis`, which says what the `in_sample` runs are.
FITTED = "fitted"  # the committed ones, whose settings were fitted to the claims
THIS_STUDY = "this study"  # any others


class Answers(NamedTuple):
    """The verdicts on each kind of run. The help of `answer` lists the columns.

    Attributes
    ----------
    claims : pandas.DataFrame
        A row per claim.
    checks : pandas.DataFrame
        A row per check.
    runs : dict of str to pandas.DataFrame
        The runs that were judged, by kind: "in_sample", "held_out", "literal" and perhaps "text".
    """

    claims: pd.DataFrame
    checks: pd.DataFrame
    runs: dict[str, pd.DataFrame]


class _Verdicts(NamedTuple):
    """The verdicts on one kind of run: a row per claim, and a row per check."""

    claims: pd.DataFrame
    checks: pd.DataFrame


def answer(
    results: Results,
    claims: Sequence[Claim],
    study_file: str | None = None,
    with_text: bool = False,
) -> Answers:
    """Judge the claims on a study's own runs, on the held-out runs and on the literal ones.

    Parameters
    ----------
    results : Results
        A study of S1 to S7 on K1 to K5, as `open_results` or `open_stored` gives it.
    claims : sequence of Claim
        The claims, as `claims.load_claims` gives them.
    study_file : str, optional
        The file that `results` were opened with. If that study has made its own tables `held_out`
        and `fit_verdicts`, they are used in place of the committed ones.
    with_text : bool
        Whether to judge the stored runs under the text settings too. The tables of `verdict_text`
        then show these in place of the literal ones.

    Returns
    -------
    Answers
        A named tuple of `claims`, `checks` and `runs`. KIND below stands for each of `in_sample`
        (the study's own runs), `held_out`, `literal` and perhaps `text`. A column without it is
        about the study's own runs. A verdict is "reproduced", "partly", "not reproduced",
        "inconclusive", or "not tested" if the runs are too few or too short for the check, or for
        any of a claim's.

        `claims` has a row per claim, with these columns:

        id, claim, section, paper
            The claim, as data/claims.yaml states it.
        measured
            What the runs show for each of its checks.
        verdict, KIND_verdict
            The claim's verdict.
        holding, KIND_holding
            How many of its checks are reproduced.
        failing, checks
            How many of its checks are not reproduced, and how many it has.
        basis
            "fitted" if the study's runs are the committed ones, whose settings were fitted to the
            claims. Otherwise "this study".
        share_holds
            Among the readings that fit the paper, the share under which an emulated experiment
            reproduces the claim. NaN for a claim about K1, which is not emulated.

        `checks` has a row per check, with these columns:

        id, rule, paper
            Its claim, the rule that judges it, and what the paper observed.
        tins
            The TINs that it is about, in words, or "" for all.
        verdict, KIND_verdict
            The check's verdict.
        measured, KIND_measured
            What the runs show.
        probability
            The probability of the paper's observation given the runs. NaN if the rule uses none.
        basis
            As above.

        `runs` holds the runs that were judged, by KIND.

    See Also
    --------
    fjsp.replication.claims.judge : Judge the checks on any one table of runs.

    Examples
    --------
    >>> from fjsp.replication.claims import load_claims
    >>> claims = [claim for claim in load_claims() if claim["id"] == "C13"]
    >>> answers = answer(open_stored("inferred"), claims)
    >>> answers.claims[["id", "in_sample_verdict", "literal_verdict"]]
        id in_sample_verdict literal_verdict
    0  C13        reproduced  not reproduced
    """
    study_runs = with_success(runs_with_seed(results), results.targets)
    study_runs = study_runs[study_runs["algorithm"].isin(PAPER)]  # a user's own get no verdict
    held_out_runs, _ = open_followup("held_out", study_file)
    runs_by_kind = {"in_sample": study_runs, **other_runs(held_out_runs, with_text)}
    verdicts_by_kind = {kind: _judge_claims(runs, claims) for kind, runs in runs_by_kind.items()}

    basis = FITTED if results.is_reference else THIS_STUDY
    check_table = verdicts_by_kind["in_sample"].checks.assign(basis=basis)
    check_table["tins"] = [describe_tins(check) for check in all_checks(claims)]
    claim_table = verdicts_by_kind["in_sample"].claims.assign(basis=basis)
    # The ledger writes the section into the claim. Here it gets a column of its own.
    claim_table["claim"] = [claim["claim"] for claim in claims]
    claim_table.insert(2, "section", [claim["section"] for claim in claims])

    # All kinds have the same claims and checks in the same order, so the rows join by position.
    for kind, verdicts in verdicts_by_kind.items():
        prefix = f"{kind}_"
        claim_table = claim_table.join(verdicts.claims[["verdict", "holding"]].add_prefix(prefix))
        check_table = check_table.join(verdicts.checks[["verdict", "measured"]].add_prefix(prefix))

    emulated_verdicts, _ = open_followup("fit_verdicts", study_file)
    claim_table = claim_table.join(claim_shares(emulated_verdicts)["share_holds"], on="id")
    return Answers(claim_table, check_table, runs_by_kind)


def other_runs(held_out: pd.DataFrame, with_text: bool = False) -> dict[str, pd.DataFrame]:
    """Return the stored runs by kind, with the columns that `judge` needs. Each has five seeds.

    `held_out` is the stored table of that name.
    """
    literal = open_stored("literal")
    runs_by_kind = {
        "held_out": pooled(with_success(held_out, literal.targets)),
        "literal": with_repeats(literal),
    }
    if with_text:
        text_repeats, _ = open_followup("text_repeats")
        runs_by_kind["text"] = with_repeats(open_stored("text"), text_repeats)
    return runs_by_kind


def _judge_claims(runs: pd.DataFrame, claims: Sequence[Claim]) -> _Verdicts:
    """Judge checks and claims, with the verdict `UNTESTED` where the runs do not suffice.

    A claim gets that verdict if any of its checks does.
    """
    check_table = judge(runs, claims)
    claim_table = ledger(check_table, claims)
    is_untested = ~check_table["tested"]
    untested_ids = check_table.loc[is_untested, "id"]
    check_table.loc[is_untested, "verdict"] = UNTESTED
    claim_table.loc[claim_table["id"].isin(untested_ids), "verdict"] = UNTESTED
    return _Verdicts(claim_table, check_table.drop(columns=["distance", "tested"]))
