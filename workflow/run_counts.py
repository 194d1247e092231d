"""Says how many of a study's runs this call computed, and how many equal the committed ones."""

import pandas as pd

from fjsp.experiment import records
from fjsp.experiment.study import Study
from fjsp.locations import project_file, working_folder
from workflow.job_cache import computed_runs
from workflow.planning.search_jobs import SearchJobs


def summary(jobs: SearchJobs) -> str:
    """Return the lines for the workflow's last message, or nothing if some runs are missing."""
    study = jobs.study
    total = 0
    for timed in (False, True):
        part = study.part(timed)
        if part.problems and not jobs.receipt_of_collecting(timed).is_valid():
            return ""
        for problem in part.problems.values():
            budgets = problem.time_limits if timed else problem.tins
            total += len(budgets) * len(part.algorithms) * study.runs
    computed = len(computed_runs(study.folder))
    counts = f"This call computed {computed} runs, and reused {total - computed}."
    return f"{counts}\n{comparison(study)}" if study.report == "paper" else counts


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
