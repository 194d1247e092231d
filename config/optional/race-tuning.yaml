# Target `race`: S9 on the instances that it was tuned on, with another seed.
benchmarks: tuning
download: https://raw.githubusercontent.com/SchedulingLab/fjsp-instances/350c28ee848aba766f58e1629235915559ba6bab
time_limits: [10]
runs: 1
seed: 1400
workers: 2
algorithms: [S9]
