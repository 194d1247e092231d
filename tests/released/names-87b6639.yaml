# What commit 87b6639 offered. `imports` holds fjsp.__all__, its docs/reference.md, and all that its
# notebooks use. `tables` are the files of figures/ that they read.
imports:
  fjsp: [ABC, DE, GA, IWO, Individual, InputError, Instance, PSO, Parameters, Population, Result,
    Run, Search, check_settings, mixed, multipopulation, multistage, parallel, read, solve, with_parameters]
  fjsp.analysis.aims: [AIMS, points, points_of_true_papers]
  fjsp.analysis.answers: [answer]
  fjsp.analysis.claims: [combine, judge, ledger, load_claims, reported_points]
  fjsp.analysis.comparison: [write]
  fjsp.analysis.diagram: [algorithms]
  fjsp.analysis.fits: [claim_shares, marginals]
  fjsp.analysis.indexes: [indexes, summary, with_success]
  fjsp.analysis.latex: [escape, table]
  fjsp.analysis.own_figures: [support]
  fjsp.analysis.plots: [best_makespans, by_instance, closeness, ranking]
  fjsp.analysis.public: [race_summary, records_table, with_listing]
  fjsp.analysis.race: [gaps_over_time, race_table, standings]
  fjsp.analysis.results: [Output, instances_of, open_followup, open_results, open_stored, open_study]
  fjsp.analysis.rules: ['NO', VERDICTS, 'YES', higher]
  fjsp.analysis.runlengths: [at_largest_tin, distribution, expected_individuals]
  fjsp.analysis.statistics: [closeness, correlation, correlation_within, pairwise_tests, ranking,
    relabelling_p, success_rates, wins]
  fjsp.analysis.structures: [CONTROLS, PAPERS, against, best_settings, diversity_and_gain, effects]
  fjsp.analysis.style: [LABELS, RED, bands, by_algorithm, groups, legend, listed, log_axis, looks,
    palette, panels, plain, reference_line, say, short, titled, use_style]
  fjsp.analysis.tables: [table_1, table_1_latex, table_2, table_2_latex, table_3, table_3_latex]
  fjsp.analysis.text: [table]
  fjsp.analysis.verdict: [claim_table, nearness, outcome, rule]
  fjsp.experiment.records: [save, save_seconds]
  fjsp.experiment.runs: [best_schedule, run_grid, run_job]
  fjsp.experiment.study: [ROOT]
  fjsp.gantt: [draw_gantt, gantt_figure]
  fjsp.registry: [label, resolve]
  fjsp.schedule: [Schedule]
  fjsp.solver.ga: [children]
tables: [claims, extensions_race, extensions_runs, fit_accuracy, fit_choices, fit_conflicts, fit_predictions,
  fit_readings, fit_recovery, fit_verdicts, held_out, own_papers, race_runs, records_runs, repeats,
  sensitivity_probes, structures_runs, structures_tuning]
config: [name, out, extends, instances, algorithms, tins, time_limits, workers, notebooks, run_notebooks,
  runs, seed, reading, figure_width, parameters, report, instance_folder, download, followups]
targets: [all, analysis, batch, calibrate, choose, collect, compare, compile, describe, design, download,
  emulator, extensions, fit, fit_table, gallery, held_out, hold_out, index, join, notebook_calibration,
  notebook_extensions, notebook_figures, notebook_records, notebook_report, notebook_sensitivity,
  notebook_structures, notebook_tables, notebook_tutorial, notebook_walkthrough, pages, publish_brandimarte,
  race, records, repeats, run, schedules, sensitivity, simulate, structures, table, timed, update_reference]
