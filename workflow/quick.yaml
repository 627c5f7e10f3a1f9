# The same rules at a size for tests: ./run --configfile workflow/quick.yaml
outdir: results/quick
synthetic_prints: 3
synthetic_twins: 1
iterations: 20000
burn_in: 2000
model_draws: 5
twin_draws: 50
control_prints: 2
null_prints: 2
recovery_prints: 1
study_pairs: 2
study_draws: 20
calibration_patterns: 20
recovery_patterns: 2
envelope_draws: 39
level_patterns: 10
