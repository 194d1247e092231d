"""Studies: several algorithms, run many times on several instances.

Start at `study.py`. A study goes through these modules in order:

config.py
    Checks a config file and turns it into a `Study`. Its helpers are `yaml_files.py`,
    `config_file.py`, `config_instances.py`, `config_algorithms.py` and `variants.py`.
    `config_overrides.py` reads the values of --config. For captions and targets,
    `users_settings.py` and `known_instances.py` find what a config does not say.
tuning.py
    Finds the best settings of an algorithm, within the ranges of `ranges.py`.
runs.py
    Makes the runs, as rows of a table. `planned_run.py` describes one run. The runs and the tuner
    both use `progress.py` and `global_random.py`.
records.py
    Stores the runs, and checks them when they are read again.
paths.py
    Says where the runs that come with the project lie, and where each table and picture goes.

docs/glossary.md defines the terms.
"""
