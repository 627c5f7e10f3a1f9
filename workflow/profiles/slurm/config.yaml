# ./run --profile workflow/profiles/slurm    docs/cluster.md explains it.
executor: slurm
jobs: 100
# Every step has one thread. With one core a SLURM job, a group runs its members in turn.
cores: 1
local-cores: 1
retries: 2
rerun-incomplete: true
latency-wait: 60
# The default scheduler solves an integer program over all ready jobs whenever one ends.
scheduler: greedy
# `sbatch --wrap` would let a shell expand what is in users' paths.
slurm-pass-command-as-script: true

# A step takes seconds, so steps share SLURM jobs. No group may both feed and need another one.
# The rules from synthesise to analyse join the group analysis by themselves, and the studies group
# their own steps.
groups:
  signed: separation
  miseal: separation
  overview: separation
  pair_correlation: separation
  simulate: simulation
  null_print: nulls
  study_posteriors: posteriors
  annular_sectors: pooled
  comparison: pooled
  fits: pooled
  label_dependence: pooled
  pool_pair_correlation: pooled
  reasons: pooled
  regression: pooled
  null_patches: pooled
  null_regression: pooled
  null_fits: pooled
  null_label_dependence: pooled
  null_pair_correlation: pooled
  summarise_pair_correlation: pooled
  score_simulations: pooled
  twin_pairs: pooled
  twin_test: pooled
  fig01_minutia_reasons: pooled
  fig02_twin_prints: pooled
  fig03_annular_sectors: pooled
  fig04_regression: pooled
  fig05_pair_correlation: pooled
  fig06_simulation: pooled
  fig07_joint_posterior: pooled
  fig08_posterior_means: pooled
  fig09_twin_intensities: pooled
  fig10_score_differences: pooled
group-components:
  analysis: 20
  separation: 10
  simulation: 10
  nulls: 20
  posteriors: 10
  pooled: 20
