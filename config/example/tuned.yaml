# A study that tunes first. K2 is for the tuning, and K3 and K4 are held out.
instances:
  - {file: K3, best_known: 11}
  - {file: K4, best_known: 7}
algorithms:
  - S1
  - {name: tuned GA, algorithm: S1, tune: true}  # the ranges of config/ranges.yaml
  - {algorithm: "annealing.py:Annealing", tune: {heat: {low: 0.001, high: 1, log: true}}}
  - {algorithm: S2, tune: {weeds_max: [20, 60, 180]}}
tuning: {instances: [K2], runs: 300}
tins: [10000]
runs: 10
