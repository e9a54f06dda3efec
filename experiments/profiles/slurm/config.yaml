# Used by `l1dp verify --slurm`. Each rule states its own threads, memory and time.
# Name your account and partition with: -- --default-resources slurm_account=A slurm_partition=P
executor: slurm
jobs: 100
# A shared file system can be slow to show a file that another node wrote.
latency-wait: 60
# Most cells take seconds, so the plugin's first wait of 40 seconds would dominate.
slurm-init-seconds-before-status-checks: 5
# One CPU for every job, so that none waits for a larger node than the partition has.
set-threads:
  draw_figures: 1
