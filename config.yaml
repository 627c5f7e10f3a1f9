# Override with `./run --config key=value` or `./run --configfile FILE`. docs/configuration.md
# explains each setting. An empty one takes the library's default, which is the paper's.

# Prints
prints: built-in # or a folder, sample sheet, zip archive, authors-example or fvc2002-db1b
outdir: # results/<cohort>
select:
minutiae:
masks:
mirror:
on_unusable: stop # or skip
seed: 0
synthetic_prints: 20
synthetic_twins: 2

# Reading and analysis
dpi:
roi_inside:
minutiae_origin:
angle_unit:
angle_sense:
size:
print:
view:
extractor:
polarity:
binarised:
kernel:
smoothing:
estimator:

# Model
hard_core:
interaction_ratio:
label_prior:
beta_shape:
beta_rate:
gamma_a:
gamma_b:
lambda_shape:
lambda_0:

# Sampler
sampler: auxiliary # or collapsed
iterations:
burn_in:
proposal:

# The paper's figures
shown_print:
twins: []
model_draws: 100
twin_draws: 1000
mcc_parameters:
mcc_method:

# The studies
control_prints: 8
null_prints: 40
recovery_prints: 20
study_pairs: 12
study_draws: 200
calibration_patterns: 400
recovery_patterns: 20
envelope_draws: 499
level_patterns: 200
