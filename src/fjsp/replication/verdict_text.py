"""The verdicts in words, as Markdown for the report and its appendix.

Most functions start from `Answers`, which holds the verdicts on each kind of run.

An argument `chance` is the table of `chance_level.of_all`: what the paper scores on the same runs
once its algorithms' names are shuffled. It has a row for each kind of run, shuffle and claim.
"""

import html
import inspect
from collections.abc import Callable, Sequence
from dataclasses import asdict

import pandas as pd

from fjsp.analysis import text
from fjsp.analysis.indexes import short
from fjsp.experiment.config import paper_study
from fjsp.experiment.study import Study
from fjsp.replication import self_consistency
from fjsp.replication.agreement_scores import measures
from fjsp.replication.answers import THIS_STUDY, UNTESTED, Answers
from fjsp.replication.claims import Claim
from fjsp.replication.rules import NO, OPEN, PARTLY, YES

_K1_CLAIM = "C1"  # the only claim about the instance K1
_MAKESPAN_RULES = ("reaches", "finds", "never", "ends_at")
# A correlation names no algorithm, so shuffling the names cannot change it.
_CLAIMS_WITHOUT_CHANCE_LEVEL = ("C10", "C11")
# The claims that say who reaches an optimum first, among other things. Each has its instance, and
# the algorithms that are first in the paper.
_FIRST_AT_OPTIMUM = {
    "C2": ("K2", ["S5", "S7"]),
    "C3": ("K3", ["S5"]),
    "C4": ("K4", ["S3"]),
    "C5": ("K5", ["S5"]),
}

# A claim is "reproduced", but a single observation is "seen".
OBSERVATION_WORDS = {
    YES: "seen",
    PARTLY: "seen in part",
    OPEN: "not seen, but not ruled out",
    NO: "ruled out",
    UNTESTED: UNTESTED,
}


def names(answers: Answers) -> dict[str, str]:
    """Return the heading of each kind of run that the tables show."""
    is_users_study = answers.claims["basis"].iloc[0] == THIS_STUDY
    unfitted = _unfitted_kind(answers)
    return {
        "in_sample": "This study" if is_users_study else "Inferred settings",
        "held_out": "Held out",
        unfitted: f"{unfitted.capitalize()} settings",
    }


def _unfitted_kind(answers: Answers) -> str:
    """Return "text", or "literal" for a released notebook, which does not ask for the former."""
    return "text" if "text" in answers.runs else "literal"


def outcome(answers: Answers, claims: Sequence[Claim], tuned: pd.Series | None = None) -> str:
    """Return a table of the verdicts on the paper's general conclusions.

    `tuned` has their verdicts once all algorithms are tuned, by the claim's id.
    """
    headings = names(answers)
    # That table has a row for each general conclusion. Only its ids are needed here.
    conclusion_ids = list(self_consistency.support(claims)["id"])
    ids_with_checks = [claim["id"] for claim in claims]
    all_ids = answers.claims["id"]
    conclusion_ids += list(all_ids[~all_ids.isin(ids_with_checks)])  # C15, if it has been added
    conclusions = answers.claims.set_index("id").loc[conclusion_ids]
    unfitted = _unfitted_kind(answers)
    columns = {
        "The paper concludes": conclusions["claim"] + ".",
        headings[unfitted]: conclusions[f"{unfitted}_verdict"],
        headings["in_sample"]: conclusions["in_sample_verdict"],
    }
    if tuned is not None:
        columns["All tuned"] = tuned.reindex(conclusions.index, fill_value=UNTESTED)
    return text.table(list(columns), pd.DataFrame(columns).to_numpy())


def changes(study: Study) -> str:
    """Return a table of how a study differs from that of config/paper.yaml, or "" if not."""
    committed_values = _defining_values(paper_study())
    rows = []
    for name, value in _defining_values(study).items():
        if value != committed_values[name]:
            rows.append((f"`{name}`", committed_values[name], value))
    for algorithm in study.settings:  # the algorithms that override the study's settings
        rows.append((algorithm, "", text.plain(study.settings_of(algorithm))))
    if not rows:
        return ""
    return text.table(["changed", "inferred settings", "this study"], rows)


def _defining_values(study: Study) -> dict[str, object]:
    """Return a study's settings, its number of runs, its seed and its TINs, by name."""
    values = asdict(study.parameters)
    values["runs"] = study.runs
    values["seed"] = study.seed
    for instance, problem in study.problems.items():
        values[f"TINs on {instance}"] = " ".join(map(short, problem.tins))
    return values


def nearness(
    answers: Answers, claims: Sequence[Claim], more_seeds: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Score how near each seed's experiment comes to the paper, for each kind of run.

    `more_seeds` are repeats of the study's own runs. The columns are `reading` (the kind of run),
    `seed`, and the four of `agreement_scores.AgreementScores`.
    """
    runs_by_kind = {kind: answers.runs[kind] for kind in names(answers)}
    runs_by_kind["in_sample"] = pd.concat([answers.runs["in_sample"], more_seeds])
    rows = []
    for kind, runs in runs_by_kind.items():
        for seed, seed_runs in runs.groupby("seed", sort=False):
            rows.append({"reading": kind, "seed": seed, **measures(seed_runs, claims)})
    return pd.DataFrame(rows)


def scores(answers: Answers, near: pd.DataFrame, chance: pd.DataFrame) -> str:
    """Return a table of three counts for each kind of run, beside those of the shuffled papers.

    The counts are the B claims reproduced, the C claims reproduced and the makespan points met.
    `near` is the table of `nearness`. K1 is left out, since it has no held-out runs.
    """
    makespans = answers.checks[answers.checks["rule"].isin(_MAKESPAN_RULES)]
    makespans = makespans[makespans["id"] != _K1_CLAIM]
    claims = answers.claims[answers.claims["id"] != _K1_CLAIM]
    chance = chance[chance["id"] != _K1_CLAIM]
    rows = []
    for kind, heading in names(answers).items():
        column = f"{kind}_verdict"
        shuffled = chance[chance["runs"] == kind]
        row = [heading, str(answers.runs[kind]["seed"].nunique())]
        for group in "BC":
            verdicts = claims.loc[claims["id"].str.startswith(group), column]
            of_group = shuffled[shuffled["id"].str.startswith(group)]
            by_chance = of_group.groupby("shuffle")["reproduced"].sum()
            row.append(_beside_chance((verdicts == YES).sum(), verdicts, by_chance))
        points_met = near.loc[near["reading"] == kind, "points"].mean()
        by_chance = shuffled.groupby("shuffle")["points"].sum()
        rows.append([*row, _beside_chance(points_met, makespans[column], by_chance)])
    head = ["On K2 to K5", "Experiments", "B claims reproduced", "C claims reproduced"]
    return text.table([*head, "Makespans that one experiment comes near"], rows)


def _beside_chance(count: float, verdicts: pd.Series, shuffled_counts: pd.Series) -> str:
    """Write a count among the tested `verdicts`, in bold if it beats all shuffled papers."""
    tested = (verdicts != UNTESTED).sum()
    if tested == 0:
        return f"none of the {len(verdicts)} tested"
    bold = "**" if count > shuffled_counts.max() else ""
    total = f"{tested}" if tested == len(verdicts) else f"the {tested} tested"
    return f"{bold}{count:.0f}{bold} of {total}; by chance {spread(shuffled_counts)}"


def spread(values: pd.Series, form: str = ".0f") -> str:
    """Write the mean and the range, as in "24 (22 to 27)", or the mean alone if there is no range.

    `form` is the format of each number.
    """
    mean, low, high = (format(value, form) for value in values.agg(["mean", "min", "max"]))
    return mean if low == high else f"{mean} ({low} to {high})"


def side_by_side(answers: Answers, chance: pd.DataFrame) -> str:
    """Return a table of every claim's verdict on each kind of run.

    Each claim links to its section, so the same page must have those of `claim_table`.
    """
    headings = names(answers)
    rows = []
    for claim in answers.claims.itertuples():
        verdicts = [_verdict_cell(answers, claim.id, kind, chance) for kind in headings]
        section = text.anchor(f"{claim.id}. {claim.claim}")
        rows.append([f"[**{claim.id}.**]({section}) {claim.claim}.", *verdicts])
    return text.table(["The paper says", *headings.values()], rows)


def claim_table(answers: Answers, prefix: str, chance: pd.DataFrame | None = None) -> str:
    """Return a section for each claim: its verdict on the study's runs, and its observations.

    It has the claims whose id starts with `prefix`: "B" for those about the two base algorithms,
    or "C" for those about the algorithms built from them.
    """
    claims = answers.claims[answers.claims["id"].str.startswith(prefix)]
    parts = []
    for claim in claims.itertuples():
        checks = answers.checks[answers.checks["id"] == claim.id]
        verdict = _verdict_cell(answers, claim.id, "in_sample", chance)
        parts.append(f"### {claim.id}. {claim.claim}")
        parts.append(f"Section {claim.section}: {claim.paper}.")
        parts.append(f"Our verdict: {verdict}")
        if claim.id in _FIRST_AT_OPTIMUM and claim.verdict != UNTESTED:
            parts.append(_who_is_first(answers.runs["in_sample"], *_FIRST_AT_OPTIMUM[claim.id]))
        parts.append(_table_of_observations(checks, names(answers)))
    return "\n\n".join(parts)


def _who_is_first(runs: pd.DataFrame, instance: str, first_in_paper: list[str]) -> str:
    """Say whether the paper's algorithms are the first to reach an instance's optimum."""
    successes = runs[(runs["instance"] == instance) & runs["success"]]
    first_tins = successes.groupby("algorithm")["tin"].min().sort_values(kind="stable")
    first = set(first_tins.index[first_tins == first_tins.min()])
    agreement = "agree" if first == set(first_in_paper) else "do not agree"
    arrivals = [f"{algorithm} at {short(tin)}" for algorithm, tin in first_tins.items()]
    return (
        f"That verdict is on all the observations below. On who is first, **our runs {agreement}** "
        f"with the paper. The optimum is reached by {text.listed(arrivals)}."
    )


def _table_of_observations(checks: pd.DataFrame, headings: dict[str, str]) -> str:
    """Return a table with a row for each of these rows of `Answers.checks`."""
    other_kinds = [kind for kind in headings if kind != "in_sample"]
    rows = []
    for check in checks.itertuples():
        _, _, finding = check.measured.partition(": ")  # without the instance
        tins = f", over the TINs {check.tins}" if check.tins else ""
        other_verdicts = [getattr(check, f"{kind}_verdict") for kind in other_kinds]
        rows.append(
            [
                f"{_as_sentence(check.paper)}{tins}. Rule: `{check.rule}`.",
                f"**{OBSERVATION_WORDS[check.verdict]}**: {html.escape(finding, quote=False)}.",
                *(OBSERVATION_WORDS[verdict] for verdict in other_verdicts),
            ]
        )
    return text.table(["The paper observes", *headings.values()], rows)


def _verdict_cell(answers: Answers, claim_id: str, kind: str, chance: pd.DataFrame | None) -> str:
    """Write a claim's verdict on one kind of run, above a count of its observations that we see.

    For example, "**partly**<br>2 of 3 seen (by chance 1.4)".
    """
    column = f"{kind}_verdict"
    verdict = answers.claims.set_index("id").loc[claim_id, column]
    if verdict == UNTESTED:
        return f"**{verdict}**"

    check_verdicts = answers.checks.loc[answers.checks["id"] == claim_id, column]
    count = f"{(check_verdicts == YES).sum()} of {len(check_verdicts)} seen"
    if seen_in_part := (check_verdicts == PARTLY).sum():
        count += f" and {seen_in_part} in part"
    if verdict == YES and (check_verdicts != YES).any():
        count += (
            ". The other is an exception that the paper makes to this claim, and does not count"
        )
    if chance is not None and claim_id not in _CLAIMS_WITHOUT_CHANCE_LEVEL:
        shuffled = chance[(chance["runs"] == kind) & (chance["id"] == claim_id)]
        count += f" (by chance {shuffled['holding'].mean():.1f})"
    return f"**{verdict}**<br>{count}"


def _as_sentence(finding: str) -> str:
    """Turn "K2 K3: S5 wins" into "On K2 and K3, S5 wins", escaped for HTML."""
    instances, _, statement = finding.partition(": ")
    return f"On {text.listed(instances.split())}, {html.escape(statement, quote=False)}"


def rule(function: Callable[..., object]) -> str:
    """Return the docstring of a rule on one line, escaped for HTML."""
    words = str(inspect.getdoc(function)).split()
    return html.escape(" ".join(words), quote=False)
