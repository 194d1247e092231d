"""What the Snakefile needs besides the package `fjsp`. Start at the Snakefile.

rules/
    The rules that are not on the Snakefile's main path.
planning/
    Turns a study into jobs: their files and parameters. It runs inside Snakemake.
scripts/
    What the jobs run, one script to a rule.
notebook_*.py, hand_parameters.py, web_page.py
    Run a notebook in a kernel of its own, prepare it for its readers, and render it as a web page.
job_cache.py, receipts.py, run_counts.py
    Reuse of finished runs; proof that an output is up to date; what a call has computed.
watchdog.py
    Ends a job that hangs, or that has outlived Snakemake.
bad_input.py
    Ends a script or Snakemake with one message.

`snakemake --lint` asks for things that do not apply here. All rules share one pinned environment
and one file system. Those without a log only replace committed files. A small function stands
beside the rules that use it. And as a parameter, PYTHON would rerun every job if its path changed.

docs/glossary.md defines the terms.
"""
