# ./run snakemake --profile config/slurm
# Each rule states its own run time and memory. Add your site's slurm_account and slurm_partition
# under default-resources if it has no defaults. The checkout must be on a shared file system.
executor: slurm
jobs: 35
latency-wait: 60
rerun-incomplete: true
default-resources:
  runtime: 10
  mem_mb: 1000
