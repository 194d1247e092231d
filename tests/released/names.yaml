# What commit 7033369 offered. `imports` holds fjsp.__all__, and all that its notebooks use.
imports:
  fjsp.analysis.calibration: [profile]
  fjsp.analysis.claims: [combine, judge, ledger, load_claims, outcome_table, reported_points]
  fjsp.analysis.indexes: [indexes, summary, with_success]
  fjsp.analysis.plots: [by_instance, ranking]
  fjsp.analysis.race: [gaps_over_time, standings]
  fjsp.analysis.results: [Output, open_followup, open_results, open_study]
  fjsp.analysis.rules: [RULES, VERDICTS, 'YES', higher]
  fjsp.analysis.runlengths: [at_largest_tin, distribution, expected_individuals]
  fjsp.analysis.sensitivity: [shares]
  fjsp.analysis.statistics: [correlation, correlation_within, pairwise_tests, ranking, relabelling_p,
    success_rates, wins]
  fjsp.analysis.style: [RED, bands, by_algorithm, dodged, legend, listed, log_axis, looks, palette,
    panels, plain, reference_line, say, short, use_style]
  fjsp.analysis.tables: [table_1, table_2, table_3]
  fjsp.experiment.records: [origin, save, versions]
  fjsp.experiment.runs: [best_schedule, run_grid]
  fjsp.experiment.study: [ROOT]
  fjsp.gantt: [draw_gantt, gantt_figure]
  fjsp.registry: [label, resolve]
  fjsp.schedule: [Schedule]
  fjsp.solver.ga: [children]
  fjsp: [GA, IWO, Individual, InputError, Instance, Parameters, Population, Result, Run, Search, mixed,
    multipopulation, multistage, parallel, read, solve]
config: [name, out, instances, algorithms, tins, runs, seed, parameters, report, instance_folder,
  download, followups]
instance: [file, name, tins, best_known, sha256]
parameters: [islands, iwo_iterations, handover_share, diversity_sample, ga_population, weeds_min,
  weeds_max, seeds_min, seeds_max, tournament_size, crossover_probability, mutation_probability, mutated_positions,
  distance_max, distance_min, distance_power, seed_mutation, ties, island_size, migration_interval,
  children_replace, hand_back, seeds_when_equal, migrant_replaces, ga_iterations, diversity_scope]
targets: [all, run, collect, compare, compile, describe, download, index, update_reference, publish_brandimarte,
  calibrate, sensitivity, extensions, notebook_report, notebook_figures, notebook_tables, notebook_walkthrough,
  notebook_tutorial, notebook_calibration, notebook_sensitivity, notebook_extensions]
