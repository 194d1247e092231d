# The study, its notebooks, and the commands that the rules share.

from pathlib import Path

from workflow.scripts import jobs, notebooks, optional, server, start

# Snakemake tells a Snakefile its targets only after the rules are defined, which is too late.
TYPED = start.typed_targets(sys.argv)
REDRAWING = "analysis" in TYPED and "all" not in TYPED
REQUESTED = [target for target in optional.TARGETS if target in TYPED]

with start.one_message():
    study = start.study(config, workflow.overwrite_configfiles, workflow.config_settings.config)
    NOTEBOOKS = notebooks.of_study(study, REDRAWING, REQUESTED)
REQUESTED_TABLES = optional.table_files(study, REQUESTED)
studies = optional.Studies(study, config)
OUT, PYTHON = study.folder, sys.executable
MAIN_NOTEBOOKS = [notebook for notebook in NOTEBOOKS.values() if not notebook.optional]
REDRAWN_NOTEBOOKS = list(NOTEBOOKS.values()) if study.published else MAIN_NOTEBOOKS
# Those that the gallery and the web pages wait for. The others' committed files do as they are.
AWAITED = REDRAWN_NOTEBOOKS if REDRAWING or REQUESTED else MAIN_NOTEBOOKS
PAGES = f"{OUT}/html/index.html"

WARM = "{PYTHON:q} -S workflow/scripts/warm.py"  # as `python -m`, but quicker to start
EXECUTE = (
    WARM + " workflow.scripts.execute {input.notebook:q} {params.values:q} {log.text:q}"
    " {output:q} >{log.text:q} 2>&1 || {{ cat {log.text:q} >&2; exit 1; }}"
)
# Tells `open_results` to pass over fresh runs. Other steps, such as an optional target's, do not.
REDRAW = "FJSP_USE_REFERENCE=1 " if REDRAWING and notebooks.uses_reference(study) else ""
STEP = WARM + " workflow.scripts.steps"
COLD_STEP = "{PYTHON:q} -m workflow.scripts.steps"  # the server's libraries have one thread
TO_LOG = " 2>&1 | tee {log[0]:q} >&2"


wildcard_constraints:
    folder=jobs.one_of(studies.folders),
    instance=jobs.one_of(study.problems),
    algorithm=jobs.one_of(study.algorithms),


def with_captions(notebook):
    """A notebook's outputs, with its pictures and tables marked for `snakemake --report`."""
    return [
        file if caption is None else report(file, notebooks.caption_file(caption), notebook.name)
        for file, caption in notebook.outputs.items()
    ]


def closing_words():
    comparison = Path(OUT, "comparison.txt")
    words = f"Figures and tables: {study.figures}\nExecuted notebooks: {study.notebooks}\n"
    if Path(PAGES).exists():
        words += f"As web pages: {PAGES}\n"
    if comparison.exists() and not REDRAWING:
        words += comparison.read_text()
    return words
