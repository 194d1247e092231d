# Target `best_known`: one long run on each instance whose optimum is not known.
# The budget is a TIN, so that anyone gets the same schedules. Each run takes about two minutes.
benchmarks: open
download: https://raw.githubusercontent.com/SchedulingLab/fjsp-instances/350c28ee848aba766f58e1629235915559ba6bab
tins: [15000000]
runs: 1
seed: 2026
algorithms: [S9]
