# The same rules at a size for tests: ./run --configfile workflow/quick.yaml
outdir: results/quick
synthetic_prints: 3
synthetic_twins: 1
iterations: 20000
burn_in: 2000
model_draws: 5
twin_draws: 50
