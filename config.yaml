# Override with `./run --config key=value` or `./run --configfile FILE`. docs/configuration.md
# explains each setting. An empty one takes the library's default, which is the paper's.

# Prints
prints: built-in
outdir:
select:
minutiae:
masks:
mirror:
force: # no, yes
synthetic_prints: 20
synthetic_twins: 2
seed: 0
on_unusable: stop # stop, skip

# Reading and analysis
dpi:
print:
size:
extractor: # phase, leader
polarity: # auto, dark, light
binarised: # auto, yes, no
roi_inside: # auto, zero, nonzero
view:
minutiae_origin: # auto, top-left, bottom-left
minutiae_axes: # xy, yx
minutiae_scale:
angle_unit: # auto, radians, degrees, 2-degrees, 256ths
angle_sense: # auto, counter-clockwise, clockwise
angle_zero: # right, up, left, down, none
kernel: # flat, gaussian
smoothing:
estimator: # local, leave_out

# Model and sampler
hard_core:
interaction_ratio:
label_prior: # paper, none
beta_shape:
beta_rate:
gamma_a:
gamma_b:
lambda_shape:
lambda_0:
sampler: auxiliary # auxiliary, collapsed, published
iterations:
burn_in:
proposal: # tuned, paper

# The paper's figures
shown_print:
patch_area: 1451.0
twins: []
model_draws: 100
twin_draws: 1000
mcc_parameters: # paper, sdk
mcc_method: # lss, lsa, lss-r, lsa-r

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
weight_probes: 2
weight_fingers: 200
