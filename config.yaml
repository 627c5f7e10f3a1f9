# The settings in force. Beside each that the paper (arXiv 2009.07910) has are its symbol and its
# section there. Lengths are pixels at 500 dpi. docs/configuration.md says more.
#
# Change them with `./run --config KEY=VALUE`, or in a file of your own: `./run --configfile FILE`.
# A setting that you leave empty there takes the value that is shown here.

### The prints

# A named cohort, folder, sample sheet or zip archive.
prints: built-in  # section 3 has 20 prints of FVC2002 DB1, which may not be passed on

# The folder for the results. Empty: results/<the name of the prints>.
outdir:

# Which prints to use: paper for the paper's, or a sheet with the column name. Empty: every print.
select:

# A folder of marked minutiae, each named after its print. Empty: none but those that lie beside the
# prints, or that a sample sheet names.
minutiae:

# A folder of masks, each named after its print. Empty: none but those that lie beside the prints,
# or that a sample sheet names.
masks:

# An address or folder that holds a named cohort's files. Empty: the cohort's own address.
mirror:

# Whether results may replace files that are not ours. One of: no, yes.
force: 'no'

# The size of the built-in cohort.
synthetic_prints: 20

# The twin pairs beside the built-in cohort.
synthetic_twins: 2

# Equal seeds give equal results.
seed: 0

# At a print that cannot be used, stop, or name it and go on. One of: stop, skip.
on_unusable: stop

### From an image to its minutiae

# The resolution, in pixels per inch. Empty: from the file and the ridges' spacing.
dpi:

# Which print to take from a file that shows several, counted from 1. Empty: the clearest.
print:

# The width and height of an image that is raw pixels, without a header. Empty: as each image's
# header says.
size:

# What finds the minutiae. leader is a neural network, installed separately. One of: phase, leader.
# Empty: the marks that an image's file holds, or else phase.
extractor:  # section 3 has minutiae that were marked by hand

# Whether the ridges are dark on a light ground, or light on a dark one. One of: auto, dark, light.
polarity: auto

# Whether the ridges are already clean black and white. One of: auto, yes, no.
binarised: auto

# Which of a mask's two values marks the region. One of: auto, zero, nonzero.
roi_inside: auto

### How files of marked minutiae are read

# Which view or finger to take from a template, counted from 1. Empty: a template's first view, and
# a record's clearest image.
view:

# The corner from which a table or .xyt file counts x and y. One of: auto, top-left, bottom-left.
minutiae_origin: auto

# Set yx if a table's x is the image's row, and its y the column. One of: xy, yx.
minutiae_axes: xy

# How many pixels one unit of a table's coordinates is, or mm for millimetres.
minutiae_scale: '1'

# The unit of the angles in a table or .xyt file. One of: auto, radians, degrees, 2-degrees, 256ths.
angle_unit: auto

# Which way the angles in a table or .xyt file turn, as seen on screen. One of: auto,
# counter-clockwise, clockwise.
angle_sense: auto

# Where a table's angle 0 points. left reverses all directions, and none ignores them. One of:
# right, up, left, down, none.
angle_zero: right

### The intensity mu of necessary minutiae

# The kernel that smooths the intensity, which is the density of necessary minutiae. One of: flat,
# gaussian.
kernel: flat  # of mu, sections 2 and 3; the text names a Gaussian, the authors' software is flat

# The kernel's standard deviation, at 500 dpi.
smoothing: 17.5  # of mu, sections 2 and 3; the paper states no width

# local is the paper's estimate of the intensity. leave_out estimates it at each place from the
# surroundings alone, so that a minutia cannot explain itself. One of: local, leave_out.
estimator: local  # mu, section 2

### The model and its priors

# No two necessary minutiae lie within this distance h, in pixels at 500 dpi. Empty: each print's
# mean ridge spacing, as in the paper.
hard_core:  # h, section 4

# R / h, where necessary minutiae repel each other up to the distance R.
interaction_ratio: 3.0  # R / h, section 4

# Whether to use the paper's prior on which minutiae are necessary. That finds too few random ones;
# none gives calibrated probabilities. One of: paper, none.
label_prior: paper  # pi(W) with p_W, section 5.1

# The shape of beta's gamma prior.
beta_shape: 5  # a_1, section 5.1

# The rate of beta's gamma prior.
beta_rate: 5  # b_1, section 5.1

# The first shape of gamma's beta prior.
gamma_a: 2  # p_1, section 5.1

# The second shape of gamma's beta prior.
gamma_b: 5  # q_1, section 5.1

# The shape of lambda's gamma prior.
lambda_shape: 5  # a_0, section 5.1

# How many random minutiae per pixel the prior expects, at 500 dpi.
lambda_0: 0.0001  # lambda_0 = a_0 / b_0, sections 3 and 5.1

### The sampler

# All draw from one posterior. collapsed is the fastest. published is the paper's algorithm, which
# mixes slowly, and auxiliary is the same with tuning; these two need R. One of: auxiliary,
# collapsed, published.
sampler: auxiliary  # MiSeal, section 5; for the paper's algorithm exactly, choose published

# The length of the run. Empty: 20000 for collapsed, 1000000 for the others.
iterations:  # sections 5 and 6 state no length; 1000000 is that of the authors' software

# The iterations that auxiliary and published discard.
burn_in: 10000  # t_0, sections 5 and 6

# The steps that auxiliary tries. One of: tuned, paper.
proposal: tuned  # sigma_1, sigma_2 and rho_12, section 5.2; for the paper's values, choose paper

### The paper's figures

# The print of Figures 1, 6 and 7. Empty: the first that suits.
shown_print:

# The area of the regression's patches, in pixels at 500 dpi.
patch_area: 1451.0  # |A|, section 3

# Pairs of print names, as in [[a, b]].
twins: []  # section 7 has one pair, which is not available

# Patterns for a model's pair correlation.
model_draws: 100  # Figures 5 and 8, sections 4 and 6; the paper draws one a print

# Draws of the twin test.
twin_draws: 1000  # section 7

# The matcher's parameters. One of: paper, sdk.
mcc_parameters: sdk  # of the score S, section 7

# The matcher's score. One of: lss, lsa, lss-r, lsa-r.
mcc_method: lsa-r  # S, section 7

### Varying the settings

# Named sets of settings that the target variants compares, as in {wide: {smoothing: 25}}.
# workflow/variants.yaml has examples.
variants: {}

### The studies that this project adds

# How many control prints have only necessary minutiae.
control_prints: 8

# How many control prints have only random minutiae.
null_prints: 40

# study_recovery's prints for each known share, density and flow.
recovery_prints: 20

# study_twins' pairs of each kind.
study_pairs: 12

# study_twins' draws of the twin test for a pair.
study_draws: 200

# study_calibration's simulated patterns under each label prior.
calibration_patterns: 400

# study_distance's simulated patterns for each interaction distance.
recovery_patterns: 20

# study_fit's simulations in an envelope test.
envelope_draws: 499

# study_fit's simulated patterns on which that test is itself checked.
level_patterns: 200

# study_weight's fragments of each size that are cut from a finger.
weight_probes: 2

# The most fingers that study_weight takes.
weight_fingers: 200
