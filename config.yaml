# The settings in force. If a setting occurs in the paper (arXiv 2009.07910), the comment beside its
# value gives the paper's symbol for it and the section.
# Lengths are pixels at 500 dpi. docs/configuration.md says more.
#
# Change them with `./run --config KEY=VALUE`, or in a file of your own: `./run --configfile FILE`.
# A setting that you leave empty there takes the value that is shown here.

### The prints

# The prints to run on (the cohort): built-in, the name of a public set such as nist-minex, a
# folder, a zip archive, or a sample sheet, which is a table with a row for each print.
prints: built-in  # section 3 has 20 prints of FVC2002 DB1, which may not be passed on

# The folder for the results. Empty: results/<the name of the prints>.
outdir:

# Which of the prints to use: the word paper for those that the paper used, or a table that lists
# them in a column called name. Empty: every print.
select:

# A folder of marked minutiae, each named after its print. Empty: only files that lie beside the
# prints, or that a sample sheet names, are used.
minutiae:

# A folder of masks, each named after its print. Empty: only masks that lie beside the prints, or
# that a sample sheet names, are used.
masks:

# Another web address or folder from which to fetch the files of a public set of prints, such as
# nist-minex. Empty: the cohort's own address.
mirror:

# Whether results may replace files that miseal did not write, or that you changed. One of: no, yes.
force: 'no'

# The size of the built-in cohort.
synthetic_prints: 20

# How many pairs of synthetic twins are made, besides the built-in prints.
synthetic_twins: 2

# Equal seeds give equal results.
seed: 0

# What to do if a print cannot be used: stop ends the run, and skip names the print and goes on. One
# of: stop, skip.
on_unusable: stop

### From an image to its minutiae

# The resolution, in pixels per inch. Empty: from the file and the ridges' spacing.
dpi:

# Which print to take from a file that shows several, counted from 1. Empty: the clearest.
print:

# The width and height of an image that is raw pixels, without a header. Empty: as each image's
# header says.
size:

# What finds the minutiae: phase is miseal's own extractor, and leader is a neural network,
# installed separately. One of: phase, leader. Empty: the minutiae stored in an image's file are
# used, and phase if it has none.
extractor:  # section 3 has minutiae that were marked by hand

# Whether the ridges are dark on a light ground, or light on a dark one. One of: auto, dark, light.
polarity: auto

# Whether the ridges are already clean black and white. One of: auto, yes, no.
binarised: auto

# Which of a mask's two values marks the region. One of: auto, zero, nonzero.
roi_inside: auto

### How files of marked minutiae are read

# Which set of minutiae (a view or a finger) to take from a template that holds several, counted
# from 1. A template is a file of minutiae without an image. Empty: the first set of minutiae in a
# template, and the clearest image in a biometric record.
view:

# The corner from which a table or .xyt file counts x and y. One of: auto, top-left, bottom-left.
minutiae_origin: auto

# Set yx if a table's x is the image's row, and its y the column. One of: xy, yx.
minutiae_axes: xy

# The length, in pixels, of one unit of a table's coordinates. Give mm if they are in millimetres.
minutiae_scale: '1'

# The unit of the angles in a table or .xyt file. 2-degrees counts in steps of 2 degrees, and 256ths
# in 256ths of a full turn. One of: auto, radians, degrees, 2-degrees, 256ths.
angle_unit: auto

# Which way the angles in a table or .xyt file turn, as seen on screen. One of: auto,
# counter-clockwise, clockwise.
angle_sense: auto

# The direction in which a table's angle 0 points. Choose left to reverse all directions, or none to
# ignore the angles. One of: right, up, left, down, none.
angle_zero: right

### The intensity mu of necessary minutiae

# The kernel that smooths the intensity, which is the density of necessary minutiae. One of: flat,
# gaussian.
kernel: flat  # sections 2 and 3; the paper smooths mu with a Gaussian kernel, but its authors' software uses a flat one

# The kernel's standard deviation, at 500 dpi.
smoothing: 17.5  # sections 2 and 3; the paper states no width for the kernel that smooths mu

# How the intensity is estimated. local is the paper's way. leave_out estimates it at each place
# from the surroundings alone, so that a minutia, by bending the ridges, cannot make itself look
# necessary. One of: local, leave_out.
estimator: local  # mu, section 2

### The model and its priors

# No two necessary minutiae lie within this distance h, in pixels at 500 dpi. Empty: each print's
# mean ridge spacing, as in the paper.
hard_core:  # h, section 4

# R / h, where necessary minutiae repel each other up to the distance R.
interaction_ratio: 3.0  # R / h, section 4

# Whether to use the paper's prior belief that most minutiae are necessary. With that prior, too few
# random minutiae are found. Choose none to drop it: the probabilities are then calibrated, that is,
# right on data simulated from the model. One of: paper, none.
label_prior: paper  # pi(W) with p_W, section 5.1

# The parameter beta scales the number of necessary minutiae. Its prior is a Gamma distribution with
# this shape.
beta_shape: 5  # a_1, section 5.1

# The rate of the Gamma distribution for beta.
beta_rate: 5  # b_1, section 5.1

# The parameter gamma is smaller the more necessary minutiae repel each other. Its prior is a Beta
# distribution with this first shape.
gamma_a: 2  # p_1, section 5.1

# The second shape of the Beta distribution for gamma.
gamma_b: 5  # q_1, section 5.1

# The parameter lambda is the expected number of random minutiae per pixel. Its prior is a Gamma
# distribution with this shape.
lambda_shape: 5  # a_0, section 5.1

# How many random minutiae per pixel the prior expects, at 500 dpi.
lambda_0: 0.0001  # lambda_0 = a_0 / b_0, sections 3 and 5.1

### The sampler

# Which sampler fits the paper's model. All three draw from the same posterior. collapsed is the
# fastest. published is the paper's algorithm, which explores the posterior slowly, and auxiliary is
# that algorithm with tuning. Both published and auxiliary need R. One of: auxiliary, collapsed,
# published.
sampler: auxiliary  # MiSeal, section 5; for the paper's algorithm exactly, choose published

# The length of the run. Empty: 20000 for collapsed, 1000000 for the others.
iterations:  # sections 5 and 6 state no length; 1000000 is that of the authors' software

# How many iterations the samplers auxiliary and published discard at the start.
burn_in: 10000  # t_0, sections 5 and 6

# How the sampler auxiliary proposes new values of the parameters: in steps that are tuned to the
# posterior, or in the paper's steps. One of: tuned, paper.
proposal: tuned  # sigma_1, sigma_2 and rho_12, section 5.2; for the paper's values, choose paper

### The paper's figures

# The print of Figures 1, 6 and 7. Empty: the first print that can be used.
shown_print:

# The area of the regression's patches, in pixels at 500 dpi.
patch_area: 1451.0  # |A|, section 3

# The prints to treat as twins: pairs of names, as in [[a, b]].
twins: []  # section 7 has one pair, which is not available

# How many sets of minutiae are simulated from a model to estimate its pair correlation.
model_draws: 100  # Figures 5 and 8, sections 4 and 6; the paper simulates one for each print

# How many times the twin test draws labels, deletes minutiae and scores the twins.
twin_draws: 1000  # section 7

# The parameters of the matcher MCC: those of the article on MCC (paper), or of its authors' program
# (sdk). One of: paper, sdk.
mcc_parameters: sdk  # the parameters of the score S, section 7

# How MCC pairs minutiae for its score: by sorting (lss) or by optimal assignment (lsa). With -r,
# pairs that agree with each other count more. One of: lss, lsa, lss-r, lsa-r.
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

# How many synthetic prints study_recovery makes for each combination of ridge flow, density of
# minutiae and known share of random minutiae.
recovery_prints: 20

# How many pairs of each kind (twins, unrelated fingers and so on) study_twins tests.
study_pairs: 12

# How many times study_twins repeats the twin test for each pair.
study_draws: 200

# study_calibration's simulated patterns under each label prior.
calibration_patterns: 400

# study_distance's simulated patterns for each interaction distance.
recovery_patterns: 20

# How many patterns study_fit simulates for each envelope test, which asks whether a print stands
# out among patterns from its fitted model.
envelope_draws: 499

# On how many simulated patterns study_fit checks the envelope test itself.
level_patterns: 200

# How many fragments of each size study_weight cuts from each finger.
weight_probes: 2

# The most fingers that study_weight takes.
weight_fingers: 200
