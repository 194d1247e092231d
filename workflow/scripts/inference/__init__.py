"""The scripts of rules/inference.smk. docs/inference.md has the method.

They run in this order: design_wave, simulate_readings, train_emulator, fit_readings,
choose_reading, run_chosen_reading and summarise_fits. `files.py` reads and writes their files.

Together they search for the *reading*, one value for each setting that the paper leaves open, that
best explains the paper's results.

docs/glossary.md defines the terms.
"""
