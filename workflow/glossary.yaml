# For the gallery, figures/README.md.

# The files that no notebook declares.
captions:
  brandimarte_runs.csv: The runs of S1 to S7 on Brandimarte's mk01 to mk10.
  text_repeats.csv: The runs under the text settings, on four more seeds.
  inferred_crossed.csv: The runs of S1, S3, S6 and S7 under the inferred settings with the elite crossed, on three seeds.
  open_settings.csv: S1 to S7 under sets of settings that obey the text, with the elite crossed. A row is one set on one instance.
  tuning_controls.csv: The runs of an S6 made of tuned parts, and of S1 with only a larger population.
  held_out.csv: Real runs on each of K2 to K5, under the settings that were fitted to the other three.
  more_seeds.csv: The runs under the inferred settings on K2 to K5, on four more seeds.
  chance.csv: What papers with shuffled names of algorithms score on the held-out runs, and on those under the text and the literal settings.
  single_experiments.csv: How many of the paper's observations each stored experiment shows alone, and what chance gives.
  repeats.csv: The runs under the literal settings, on four more seeds.
  sensitivity_probes.csv: Every observation under the literal settings, on all seeds together and on each alone.
  own_papers.csv: The observations that one seed's runs would give a paper, judged on the other seeds.
  simulations.csv: The runs from which the emulator learns. A row has one run of each algorithm.
  fit_readings.csv: Samples of the sets of settings that fit.
  fit_choices.csv: The inferred settings, and the four sets that are fitted without one instance.
  fit_conflicts.csv: For each of the paper's observations, the one that is hardest to have beside it (emulated).
  fit_predictions.csv: How well each observation is explained before, without and after a fit to its instance.
  fit_verdicts.csv: The claims' verdicts in emulated experiments.
  fit_recovery.csv: Fits to made-up papers, whose truth is known.
  fit_accuracy.csv: The emulator beside real runs that it has not seen.
  extensions_runs.csv: The runs of S8, S5 and two controls.
  extensions_race.csv: The timed runs of S5, S8, S9 and CP-SAT.
  race_runs.csv: The timed runs of S9 and CP-SAT on three families of public instances.
  best_known_runs.csv: S9's long runs on the instances whose optimum is not known.
  structures_judged.csv: The runs of S1 to S7 under the literal and the inferred settings, and of every tuning's winner.
  structures_winners.csv: The settings that won those tunings.
  bases_runs.csv: The runs of the tuned structures on other bases.
  bases_winners.csv: The settings that won those tunings.
  diversity_measures.csv: The paper's runs on K2 to K5, with four measures of their final diversity.
  treated_runs.csv: The runs of the GA and IWO with their diversity lowered, raised or left alone.
  diversity.png: Frozen, since released reports show it. It is of our first experiment on diversity, whose runs are in data/released.

# By table, then by column; both are regular expressions. The first match counts.
columns:
  figure_0[12]:
    row: the individual
    '\d': its gene at this position
  figure_03:
    start|end: when the operation starts and ends
    machine: the machine that does it
  table_1:
    'M\d': the time on this machine; 0 if it cannot do the operation
    stated: the machine whose time the paper gives
    others: the origin of the other times
  table_2:
    parameter: the setting's name in configs
    meaning: what it sets, with the paper's symbol
    'S\d': its value in this algorithm; / if it has no such setting
    text|literal: its value under those settings
    (text|literal)_origin: where that value comes from
  (brandimarte_)?gap:
    algorithm: the algorithm
    '.*': the mean gap on this instance, in percent of the target makespan
  (timed_)?results_table:
    best: the lowest makespan of these runs
    mean|sd: mean and sample standard deviation of the makespan
    seconds: mean seconds of a run; processor time, unless the runs are timed
    p_against_best: Mann-Whitney p-value against the lowest mean, Holm-corrected over all pairs
    mark: '`best` for the lowest mean. If that p-value is below 0.05, `worse`, or `better in most runs` despite its mean'
    empty: runs that found no schedule
  (timed_)?friedman:
    mean_rank: rank by mean makespan at the largest budget, averaged over the instances; 1 is best
    p_against_first: Nemenyi's p-value against the first row, if Friedman's test shows a difference; with two algorithms, the sign test's
    friedman_p: Friedman's p-value, by permutation; with two algorithms, the sign test's
    critical_difference: the difference of mean ranks that Nemenyi's test needs at 5%
  (timed_)?convergence:
    seconds: seconds of search so far
    median: the median of the runs' best makespans so far
    median_(low|high): their lower and upper quartile
  timed_summary:
    makespan: mean over the runs that found a schedule
    proven: the share of runs that proved their schedule optimal
    slowest_hit: the seconds that the slowest of those runs took
    empty: runs that found no schedule
  (extensions|timed)_gap:
    seconds: seconds of search so far
  (race|best_known).*:
    family: whose instances these are
    half: whether S9 was tuned on it (`tuning`) or not (`held out`)
    fjsplib_name: the instance's name in FJSPLib
    lower_bound|best_known: as in FJSPLib's list of August 2026
    below_by: the listed best makespan minus ours
    instances: how many instances there are
    gap: the distance from the listed best makespan, in percent; for several runs, their mean
    median: the median of the instances' mean gaps
    worst: the highest mean gap of one instance
    empty: runs that found no schedule, and so are in no mean
  diversity_.*|treated_runs:
    reading: the settings, `text` or `inferred`
    machine_half|operation_half: the mean Hamming distance on this half of the chromosome
    schedules: the share of operations with another machine, or another predecessor on it, in two decoded schedules
    rule: what is asked of the paper's index
    treatment: what is done after each iteration
    percent: the share of the TIN that is spent
    'diversity_at_\d+': the machine half's diversity once this percentage of the TIN is spent
    control: the treatment that it is compared with
    difference: the percentage by which its makespan exceeds the control's; below 0 is better
    low|high: the ends of its interval; with a probability of 95%, all intervals of the table contain their true values
    diversity_(change|low|high): its machine half's diversity less the control's, averaged along the run, with such an interval
    moved: whether the diversity clearly changed as it was meant to
  structures_gains:
    shops: '`all`, or those like `Kacem`''s or `Brandimarte`''s, with the public instances of that name'
    instances: how many those are
    settings: those of the untuned S1, `literal` or `inferred`
    change: what is compared with the untuned S1
    difference: the percentage by which its makespan exceeds that of the untuned S1; below 0 is better
    low|high: the ends of its interval; with a probability of 95%, those of all three changes contain their true values
  structures_controls|tuning_controls:
    settings: '`assembled` from a tuned S1 and a tuned S2, or an untuned set with a larger population'
    ga_population: the GA's population
    sample: the number of the tunings that it is assembled from, or of the run
    difference: the percentage by which its makespan exceeds that of the tuned S1; below 0 is better
    low|high: the ends of its interval; with a probability of 95%, all three of one TIN contain their true values
  structures.*|bases_runs:
    settings: '`literal`, `inferred` or `tuned`'
    sample: the number of the tuning, or of the run if the algorithm is untuned
    comparison: the untuned algorithm with the untuned S1 (`before`), the tuned one with itself untuned (`tuning`), or the tuned one with the tuned S1 (`after`)
    difference: the percentage by which its makespan exceeds that of the tuned S1, or of what `comparison` names; below 0 is better
    low|high: the ends of its interval; with a probability of 95%, all intervals of one comparison at one TIN contain their true values
    group: the instances on which they are compared
    tuned: whether it ran under tuned settings
    repeat: which of its tunings gave the settings
    seen: whether the tuning saw this instance
    gap: how far the makespan is above the best known, in percent, on instances that no tuning saw
    base: the base algorithm
    structure: '`alone`, or one of the four structures'
    change: its gap less that of the base alone; lower is better
    id: the claim's name in the report
    verdict: the verdict at this TIN
    measured: what we find
  tuned|.*_winners:
    setting: a setting that was tuned
    value: its value in the winner
    range: the values that could be tried
    edge: '`low` or `high` if the value is at that edge of its range'
    tuned_on: the instances that the tuning saw, or how many, with the TIN
    tried: how many different settings the tuning tried
    runs: how many runs it made
  own_tests:
    budget: the instance's largest TIN, or its longest time limit
    runs|mean|sd: the number of runs, and the mean and standard deviation of their makespans
    p_holm: the Mann-Whitney test against your own algorithm, with Holm's correction over the instance's rivals
    mark: your own algorithm is significantly better (`+`) or worse (`-`), or no difference was found (`=`)
  own_table:
    instance|budget: the instance, and its largest TIN or its longest time limit
    '.*': its mean makespan and standard deviation, and for a rival the `mark` of own_tests.csv
  pairwise_tests:
    first|second: the two algorithms
    A: the chance that a run of the first is shorter than one of the second, ties counting half
    p: Mann-Whitney p-value, two-sided and given the ties
    p_holm: the same with Holm's correction over the pairs of this instance and TIN
  correlations:
    claim: the claim that it bears on
    diversity_against: PCRTIN (`convergence`) or success
    rho: Spearman's correlation across the algorithms within a TIN, averaged over TINs
    p_relabelled: the share of relabellings of the algorithms that correlate as well
    rho_within: the correlation across the runs of one algorithm at one TIN
  reported_points:
    tin: the TIN that the paper names; the largest, if it names none
    OVTIN: the makespan that it reports
    kind: first reached at this TIN (`reaches`), reached at all (`finds`), its best (`ends_at`), or `never` reached
  calibration:
    setting|value: a setting of Table 2, and one of its values
    before|after: the value's share of all sets of settings, and of those that fit
    low|high: the range of that share over the fits without one instance
    plausible: whether it is among the likeliest values that make up 90%
    narrowed: whether the setting's plausible values had at most 70% before the fit
  ranks:
    reading: the settings, `text` or `inferred`; or `this study`
    ranked_by: mean makespan (`AVTIN`) or best makespan (`OVTIN`)
    mean_rank: its rank by that index, averaged over the TINs from 45k (1M on K5) and over K2 to K5; 1 is best
  elite:
    reading: the settings, `text` (which are the literal ones if the elite is protected) or `inferred`
    elite: '`protected`, or `crossed` and mutated'
  open_settings_places:
    sample: which sets of settings, and what ranks the algorithms under each
    mean_rank: its rank, averaged over the sets; 1 is best
    first|second: the share of the sets under which it takes this place; algorithms that tie share their places
    sets: how many sets there are
  open_settings:
    number: the number of the set of settings
    'S\d_.*': the mean (`AVTIN`) and the best (`OVTIN`) makespan of this algorithm's 20 runs
  observations_seen|single_experiments:
    runs: the settings; `held_out` has each instance under those inferred from the others, and `in_sample` is a study's own
    shuffle: 0 for the real paper, or else the number of a paper with shuffled names of algorithms
    claims: '`B` for the claims on the GA and IWO alone, and `C` for those on the structures'
    seen|observations: how many of their observations on K2 to K5 this one experiment shows, and how many it can test
  own_figures:
    supported: whether the numbers in the paper's text support the claim
    evidence: why
  nearness:
    reading: the study's own settings (`in_sample`), the held-out runs, or the text settings
  sensitivity:
    all|\d+: the verdict on all seeds together, and on this one alone
  chance:
    runs: the held-out runs, or those under the text or the literal settings
    shuffle: the number of the shuffled paper
    holding|reproduced: how many of the claim's observations are seen, and whether the claim is reproduced
    points: how many of its makespans one seed's experiment comes near, on average
  sensitivity_probes:
    setting: '`baseline` for all seeds together, or else the seed'
  fit_accuracy:
    measure: log of makespan over optimum, diversity, PCRTIN (`convergence`), or the share of runs within 1 of the optimum
    real|emulated: its mean over the TINs under the literal settings, in real runs and as predicted
  fit_predictions:
    unfitted|held_out|fitted: the observation's mean likelihood with no fit, with a fit to the other instances, and with a fit to all
  fit_recovery:
    best_score: the highest log likelihood in the sample
    setting|true: a setting, and the value from which the paper was made
    before|after: the chance of that value before and after the fit
    covered: whether it is among the likeliest values that make up 90%
  fit_verdicts:
    reading: the number of the set of settings in its sample
  fit_choices:
    points: how many of the paper's 30 makespans the emulator expects one experiment to come near
  fit_conflicts:
    paper|rival: an observation, and the one that is hardest to have beside it
    alone: its best chance under any settings tried
    together: the best chance of both, as a share of the product of their best chances alone
  simulations:
    wave|number: the wave that drew the settings, and its number, which seeds its runs
    'S\d_.*': makespan, `diversity` and `convergence` of this algorithm's one run
  '.*':
    instance: the instance
    algorithm: the algorithm
    tin: the total number of individuals (TIN) that a run may evaluate
    time_limit|limit: the seconds that a run may take
    seed: the base seed
    settings: the settings that it ran under
    run: the number of the run
    runs: how many runs there are
    job|operation: the job, and the operation's place in it
    makespan: when the run's best schedule ends
    evaluations: the individuals that the run evaluated
    diversity: the share of genes that differ between individuals at the end of the run
    convergence: the share of the run that had passed when its best appeared; its mean over the runs is PCRTIN
    seconds: seconds of search
    proven: whether the run proved its schedule optimal
    history: seconds and makespan at each improvement
    OVTIN: the best makespan of the runs at one TIN
    AVTIN: their mean makespan
    PDTIN: their mean diversity, the share of genes that differ between individuals at the end
    PCRTIN: the mean share of a run that had passed when its best appeared
    (.*_)?(low|high): the ends of a 95% interval
    target|best_known: the best known makespan, or else the best of the study
    best: the lowest makespan at any TIN
    first_tin_at_target: the smallest TIN at which a run reached the target
    largest_tin: the TIN at which the following columns are taken
    hits: the runs that reach the target makespan
    success(_rate)?: the share of runs that reach the target makespan
    'within_\d+': the share of runs that end within so many percent of the target
    gap|mean_gap_percent: the mean distance from the target makespan, in percent
    individuals: individuals evaluated so far
    solved: the share of targets met so far, over all runs
    ERT: the expected individuals until the target is reached, if runs of this TIN are restarted
    mean_rank: rank by mean makespan, averaged over TINs and instances; 1 is best
    place: the place by mean rank
    'place_\d+': the share of bootstrap samples in which it takes this place
    origin: where the value comes from
    id: the claim in data/claims.yaml
    claim: what the paper says, in our words
    section: where it says so
    paper: what the paper reports
    tins: the TINs that the observation is about; empty for all
    rule: the rule that judges the observation
    measured|found: what we find
    met: whether that comes near enough to count
    verdict: reproduced, partly, not reproduced, inconclusive, or not tested. For one observation, the first four mean seen, seen in part, ruled out, and not ruled out
    probability: that of the paper's observation, given our runs
    checks|holding|failing: how many observations the claim has, how many are seen, and how many are ruled out
    basis: whether the study's own settings were `fitted` to these claims, or are those of `this study`
    in_sample_.*: the same on the study's own runs, which draw its figures
    text_.*: the same under the text settings
    literal_.*: the same under the literal settings
    held_out_.*: the same on the held-out runs alone, which lack K1
    fit: what was fitted; the `paper`, the paper `without` an instance, a made-up paper, or `none`
    evidence: the log of the paper's mean likelihood over all sets of settings
    score: the log likelihood of these settings
    points: how many of the paper's 30 makespans the experiment comes near
    tau: Kendall's correlation with the paper's four orders of the algorithms, averaged
    contrasts: how many of the nine comparisons of section 5.4 go the paper's way
    best_K5: S5's best makespan on K5
