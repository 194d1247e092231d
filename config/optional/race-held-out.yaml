# Target `race`: by the clock, on the instances that S9 was not tuned on.
benchmarks: held out  # a part of data/benchmarks.csv, in place of `instances`
download: https://raw.githubusercontent.com/SchedulingLab/fjsp-instances/350c28ee848aba766f58e1629235915559ba6bab
time_limits: [10]
runs: 2
seed: 1400
workers: 2
algorithms: [S9, CP-SAT]
