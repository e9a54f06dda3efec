# Snakemake finds this beside the Snakefile, so plain `snakemake` and `l1dp verify` share it.
scheduler: greedy
show-failed-logs: true
# l1dp tells which cells are stale, so neither a moved environment nor a new rule reruns them.
rerun-triggers: [mtime]
# A killed run resumes unaided: l1dp/workflow/directory.py holds a lock that ends with the process.
rerun-incomplete: true
nolock: true
