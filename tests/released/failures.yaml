name: released failures
out: tests/released/stored-failures
instances: [K2]
algorithms:
  - S5
  - {algorithm: "fragile.py:Fragile", tune: {size: [10, 20, 30]}}
tuning: {instances: [K1], runs: 20}
tins: [500]
runs: 2
run_notebooks: false
