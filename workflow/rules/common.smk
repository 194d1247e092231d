# What all rules share: the study, its jobs and notebooks, and a few small functions.

import os
import re
import shlex
from pathlib import Path

from fjsp import released
from fjsp.experiment.config import PAPER_CONFIG, load_study
from fjsp.locations import IN_WORKFLOW, PROJECT
from workflow import job_cache, run_counts
from workflow.bad_input import exit_on_bad_input
from workflow.planning import analysis_notebooks, optional_targets, ownership, search_jobs
from workflow.planning.checksums import Checksums
from workflow.planning.code_files import content_hash, in_project, package_files
from workflow.planning.command_line import forced_jobs, requested_config, requested_targets
from workflow.planning.optional_studies import Studies
from workflow.planning.search_jobs import RUN_NOTEBOOK, Batch, tuning_files
from workflow.watchdog import SNAKEMAKE_PID

# This marks the working folder, even if it lies inside the checkout. See `fjsp.locations`.
Path(".snakemake").mkdir(exist_ok=True)

# Jobs run this Python on this project's code. With -P, no file in the working folder can hide it.
PYTHON = f"{shlex.quote(sys.executable)} -P"
import_folders = [str(PROJECT), str(PROJECT / "src"), os.environ.get("PYTHONPATH")]
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, import_folders))
os.environ[IN_WORKFLOW] = "1"
os.environ[SNAKEMAKE_PID] = str(os.getpid())
os.environ.setdefault("PYTHONHASHSEED", "0")  # or a set of texts has another order in each job
WRITE_RECEIPT = f"{PYTHON} -m workflow.receipts"

# Two things depend on the targets. For `analysis`, the notebooks must not ask for fresh runs. And
# an optional target's tables get a rule only if it is asked for.
TARGETS = requested_targets(sys.argv[1:])
REDRAWING = "analysis" in TARGETS and "all" not in TARGETS
OPTIONAL_TARGETS = [target for target in optional_targets.TABLES_OF_TARGET if target in TARGETS]

config_files = workflow.config_settings.configfiles
CONFIG_FILE = Path(config_files[-1]) if config_files else None  # None for the paper's study

with exit_on_bad_input():
    config_values = requested_config(config, workflow.config_settings)
    study = load_study(config_values, CONFIG_FILE or PAPER_CONFIG)
    ownership.refuse_folder_of_another_config(study, CONFIG_FILE, config_values)
    COMING_TABLES = optional_targets.table_files(study, OPTIONAL_TARGETS)
    NOTEBOOKS = analysis_notebooks.plan_notebooks(study, REDRAWING, COMING_TABLES)

OUT = study.folder
studies = Studies(study, config_values.get("instance_folder"))
jobs = studies.jobs_in(OUT)
# Whether the notebooks are to open the committed runs, in place of the study's own.
USES_REFERENCE = REDRAWING and analysis_notebooks.redraws_from_reference(study)

# The default target executes these.
MAIN_NOTEBOOKS = [notebook for notebook in NOTEBOOKS if not notebook.is_optional]
# The index and the gallery list these. A checkout has committed copies of the optional ones.
LISTED_NOTEBOOKS = NOTEBOOKS if study.published else MAIN_NOTEBOOKS

INDEX = f"{study.notebooks}/README.md"
GALLERY = f"{study.figures}/README.md"
FIRST_WEB_PAGE = f"{OUT}/html/index.html"
PAGES = [INDEX, GALLERY, FIRST_WEB_PAGE]

notebook_files = [file for notebook in NOTEBOOKS for file in notebook.files]
files_to_read = jobs.run_notebooks + jobs.schedule_files + notebook_files
OUTPUTS = files_to_read + jobs.collected_files
with exit_on_bad_input():
    ownership.refuse_to_overwrite_users_files(study, OUTPUTS)
checksums = Checksums(OUT, files_to_read)
if changed_outputs := checksums.warning():
    print(changed_outputs, file=sys.stderr)


def one_of(names):
    """Return a wildcard constraint that matches any of these names, and nothing else."""
    return "|".join(map(re.escape, names))


wildcard_constraints:
    folder=one_of(studies.folders),  # the study's, or that of a study behind an optional target
    instance=one_of(study.problems),
    algorithm=one_of(study.algorithms),


def job_of(wildcards):
    """Return the job of one run notebook: a batch of a single algorithm."""
    name = f"{wildcards.instance}-{wildcards.algorithm}"
    return Batch(study, wildcards.instance, [wildcards.algorithm], "run", name)


def remake(output):
    """Have Snakemake run the job behind this file, if a target needs it. Call it from `input`."""
    # This is what --forcerun does. But that option would also make the file a target.
    workflow.dag.forcefiles.add(output)


def rerun_without(receipt):
    """Rerun a job whose outputs lack a valid receipt, and return no files.

    Rules call this under `input`, since Snakemake evaluates that just before it decides what to run.
    """
    if Path(receipt.output).exists() and not receipt.is_valid():
        remake(receipt.output)
    return []


def always(value):
    """Return a function that gives a value. In plain JSON, Snakemake would look for wildcards."""
    return lambda wildcards: value


def rerun_notebook_without(receipt):
    """The same as a function, for a rule in a loop, where a lambda would see the last notebook."""
    return lambda wildcards: rerun_without(receipt)


def receipt_of_collecting(wildcards):
    return studies.jobs_in(wildcards.folder).receipt_of_collecting(wildcards.kind == "timed")


def records_to_collect(wildcards):
    return studies.jobs_in(wildcards.folder).record_files(timed=wildcards.kind == "timed")


def tunings_to_collect(wildcards):
    collected_study = studies.study_in(wildcards.folder)
    return list(tuning_files(collected_study, collected_study.algorithms).values())


def marked_for_report(notebook):
    """Return a notebook's outputs, with its pictures and tables marked for `snakemake --report`."""
    outputs = []
    for file, caption in notebook.outputs.items():
        if caption is None:
            outputs.append(file)
        else:
            caption_file = analysis_notebooks.caption_file(caption)
            outputs.append(report(file, caption=caption_file, category=notebook.name))
    return outputs


def update_list_of_outputs():
    """List the study's outputs in outputs.json, and delete those of the last list that it lacks."""
    still_read = [file for notebook in NOTEBOOKS for file in notebook.inputs]
    to_keep = [*still_read, *checksums.changed(), released.FROZEN_PICTURE]
    ownership.take_over_folder(study, CONFIG_FILE, OUTPUTS, to_keep)


def say_if_a_font_is_missing():
    names = [*study.algorithms, *study.problems]
    for problem in study.problems.values():
        if not problem.url:
            names += search_jobs.names_in(problem)
    if not "".join(names).isascii():
        from fjsp.fonts import missing_font  # here, since Matplotlib is slow to import

        if message := missing_font(names):
            print(f"Note: {message}.", file=sys.stderr)


def closing_message():
    """Return a few lines on where the results are, and on whether they equal the committed ones."""
    places = {
        "Figures and tables": study.figures,
        "Best schedules": f"{OUT}/schedules",
        "Executed notebooks": study.notebooks,
        "As web pages": FIRST_WEB_PAGE,
        "The report": f"{OUT}/html/report.html",
    }
    lines = [f"{what}: {path}" for what, path in places.items() if Path(path).exists()]
    if not REDRAWING:
        lines.append(run_counts.summary(jobs))
    return "\n".join([*lines, checksums.warning()]).strip()
