"""What the Snakefile needs besides the package `fjsp`. Start at the Snakefile.

rules/
    The rules that are not on the Snakefile's main path.
planning/
    Turns a study into jobs: their files and parameters. It runs inside Snakemake.
scripts/
    What the jobs run, one script to a rule.
notebook_kernel.py, notebook_layout.py
    Helpers of the script that executes a notebook.
job_cache.py, receipts.py, run_counts.py
    Reuse of finished runs; proof that an output is up to date; what a call has computed.
watchdog.py
    Ends a job that hangs, or that has outlived Snakemake.
bad_input.py
    Ends a script or Snakemake with one message.

docs/glossary.md defines the terms.
"""
