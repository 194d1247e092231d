"""Turns a study into jobs: the files that each reads and writes, and the parameters it is given.

The rules call these modules while Snakemake plans. No job has started yet.

command_line.py
    The config and the targets that the user asked for.
search_jobs.py
    The jobs that tune and run algorithms. Start here.
code_files.py
    The code behind a job, so that an edit to it outdates the job and its runs.
ownership.py
    Which config a folder of results belongs to, and which outputs are outdated.
cores.py
    How many cores a timed job reserves.
notebook_sources.py, notebook_declaration.py, analysis_notebooks.py
    The analysis notebooks, with the inputs and outputs that they declare.
optional_targets.py, optional_studies.py, public_instances.py, inference_jobs.py
    The targets that run only on request.

docs/glossary.md defines the terms.
"""
