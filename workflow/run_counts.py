"""Says how many of a study's runs this call computed, and how many equal the committed ones."""

import pandas as pd

from fjsp.experiment import records
from fjsp.experiment.study import Study
from fjsp.locations import project_file, working_folder
from workflow.job_cache import computed_runs
from workflow.planning.search_jobs import SearchJobs


def summary(jobs: SearchJobs) -> str:
    """Return the lines for the workflow's last message, or nothing if no runs were collected."""
    study = jobs.study
    total = 0
    for timed in (False, True):
        part = study.part(timed)
        if not jobs.receipt_of_collecting(timed).is_valid():
            continue  # the study has no such runs, or this call has not asked for them
        for problem in part.problems.values():
            budgets = problem.time_limits if timed else problem.tins
            total += len(budgets) * len(part.algorithms) * study.runs
    computed = len(computed_runs(study.folder))
    if total == 0 or computed > total:
        return ""
    counts = f"This call computed {computed} runs, and reused {total - computed}."
    if study.report == "paper" and jobs.receipt_of_collecting(timed=False).is_valid():
        return f"{counts}\n{comparison(study)}"
    return counts


def comparison(study: Study) -> str:
    """Say how many runs equal the reference: first those of this call, and then the reused ones."""
    reference_file = project_file(study.reference)
    if not reference_file.exists():
        return "There is no reference to compare with."
    reference = records.parse(reference_file.read_bytes())
    runs, _ = records.load(working_folder() / study.folder / "runs.csv")

    computed = {tuple(key) for key in computed_runs(study.folder)}
    is_fresh = pd.MultiIndex.from_frame(runs[records.KEY]).isin(computed)
    runs_of_kind = {"fresh": runs[is_fresh], "reused": runs[~is_fresh]}
    sentences = [
        records.compare(its_runs, reference, kind)
        for kind, its_runs in runs_of_kind.items()
        if not its_runs.empty
    ]
    return " ".join(sentences)
