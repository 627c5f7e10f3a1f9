# Written by write.py.
$schema: https://json-schema.org/draft/2020-12/schema
title: The configuration
type: object
additionalProperties: false
properties:
  dpi: {type: [number, 'null'], minimum: 50, maximum: 10000, description: 'The resolution, in pixels per inch.'}
  print: {type: [string, number, 'null'], pattern: '^(\s*([Aa][Ll][Ll]|[1-9][0-9]{0,8})\s*)$', description: 'Which print to take from a file that shows several, counted from 1.'}
  size: {type: [string, number, 'null'], pattern: "^(\\s*[1-9][0-9]{0,5}\\s*[xX\xD7*,]\\s*[1-9][0-9]{0,5}\\s*)$", description: 'The width and height of an image that is raw pixels, without a header.'}
  extractor: {enum: [phase, leader, null], description: 'What finds the minutiae. leader is a neural network, installed separately.'}
  polarity: {enum: [auto, dark, light, null], description: 'Whether the ridges are dark on a light ground, or light on a dark one.'}
  binarised: {enum: [auto, 'yes', 'no', null], description: Whether the ridges are already clean black and white.}
  roi_inside: {enum: [auto, zero, nonzero, null], description: Which of a mask's two values marks the region.}
  view: {type: [integer, 'null'], minimum: 1, description: 'Which view or finger to take from a template, counted from 1.'}
  minutiae_origin: {enum: [auto, top-left, bottom-left, null], description: The corner from which a table or .xyt file counts x and y.}
  minutiae_axes: {enum: [xy, yx, null], description: 'Set yx if a table''s x is the image''s row, and its y the column.'}
  minutiae_scale: {type: [string, number, 'null'], pattern: '^([Mm][Mm]|[0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?)$', description: 'How many pixels one unit of a table''s coordinates is, or mm for millimetres.'}
  angle_unit: {enum: [auto, radians, degrees, 2-degrees, 256ths, null], description: The unit of the angles in a table or .xyt file.}
  angle_sense: {enum: [auto, counter-clockwise, clockwise, null], description: 'Which way the angles in a table or .xyt file turn, as seen on screen.'}
  angle_zero: {enum: [right, up, left, down, none, null], description: 'Where a table''s angle 0 points. left reverses all directions, and none ignores them.'}
  kernel: {enum: [flat, gaussian, null], description: 'The kernel that smooths the intensity, which is the density of necessary minutiae.'}
  smoothing: {type: [number, 'null'], minimum: 1, maximum: 200, description: 'The kernel''s standard deviation, at 500 dpi.'}
  estimator: {enum: [local, leave_out, null], description: 'local is the paper''s estimate of the intensity. leave_out estimates it at each place from the surroundings alone, so that a minutia cannot explain itself.'}
  hard_core: {type: [number, 'null'], exclusiveMinimum: 0, description: 'No two necessary minutiae lie within this distance h, in pixels at 500 dpi.'}
  interaction_ratio: {type: [number, 'null'], exclusiveMinimum: 1, description: 'R / h, where necessary minutiae repel each other up to the distance R.'}
  label_prior: {enum: [paper, none, null], description: Whether to use the paper's prior on which minutiae are necessary. That finds too few random ones; none gives calibrated probabilities.}
  beta_shape: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The shape of beta's gamma prior.}
  beta_rate: {type: [number, 'null'], exclusiveMinimum: 0, description: The rate of beta's gamma prior.}
  gamma_a: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The first shape of gamma's beta prior.}
  gamma_b: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The second shape of gamma's beta prior.}
  lambda_shape: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The shape of lambda's gamma prior.}
  lambda_0: {type: [number, 'null'], exclusiveMinimum: 0, description: 'How many random minutiae per pixel the prior expects, at 500 dpi.'}
  sampler: {enum: [auxiliary, collapsed, published, null], description: 'All draw from one posterior. collapsed is the fastest. published is the paper''s algorithm, which mixes slowly, and auxiliary is the same with tuning; these two need R.'}
  iterations: {type: [integer, 'null'], minimum: 1, maximum: 1000000000000.0, description: The length of the run.}
  burn_in: {type: [integer, 'null'], minimum: 1, maximum: 1000000000000.0, description: The iterations that auxiliary and published discard.}
  proposal: {enum: [tuned, paper, null], description: The steps that auxiliary tries.}
  seed: {type: [integer, 'null'], minimum: 0, description: Equal seeds give equal results.}
  on_unusable: {enum: [stop, skip, null], description: 'At a print that cannot be used, stop, or name it and go on.'}
  prints: {type: [string, number, 'null'], description: 'A named cohort, folder, sample sheet or zip archive.'}
  outdir: {type: [string, number, 'null'], description: The folder for the results.}
  select: {type: [string, number, 'null'], description: 'Which prints to use: paper for the paper''s, or a sheet with the column name.'}
  minutiae: {type: [string, number, 'null'], description: 'A folder of marked minutiae, each named after its print.'}
  masks: {type: [string, number, 'null'], description: 'A folder of masks, each named after its print.'}
  mirror: {type: [string, number, 'null'], description: An address or folder that holds a named cohort's files.}
  force: {enum: ['no', 'yes', null], description: Whether results may replace files that are not ours.}
  synthetic_prints: {type: [integer, 'null'], minimum: 1, description: The size of the built-in cohort.}
  synthetic_twins: {type: [integer, 'null'], minimum: 0, description: The twin pairs beside the built-in cohort.}
  shown_print: {type: [string, number, 'null'], description: 'The print of Figures 1, 6 and 7.'}
  patch_area: {type: [number, 'null'], minimum: 100, maximum: 40000, description: 'The area of the regression''s patches, in pixels at 500 dpi.'}
  twins: {type: [array, 'null'], description: 'Pairs of print names, as in [[a, b]].'}
  model_draws: {type: [integer, 'null'], minimum: 1, description: Patterns for a model's pair correlation.}
  twin_draws: {type: [integer, 'null'], minimum: 2, description: Draws of the twin test.}
  mcc_parameters: {enum: [paper, sdk, null], description: The matcher's parameters.}
  mcc_method: {enum: [lss, lsa, lss-r, lsa-r, null], description: The matcher's score.}
  variants: {type: [object, 'null'], description: 'Named sets of settings that the target variants compares, as in {wide: {smoothing: 25}}. workflow/variants.yaml has examples.'}
  control_prints: {type: [integer, 'null'], minimum: 2, description: How many control prints have only necessary minutiae.}
  null_prints: {type: [integer, 'null'], minimum: 2, description: How many control prints have only random minutiae.}
  recovery_prints: {type: [integer, 'null'], minimum: 1, description: 'study_recovery''s prints for each known share, density and flow.'}
  study_pairs: {type: [integer, 'null'], minimum: 2, description: study_twins' pairs of each kind.}
  study_draws: {type: [integer, 'null'], minimum: 19, description: study_twins' draws of the twin test for a pair.}
  calibration_patterns: {type: [integer, 'null'], minimum: 19, description: study_calibration's simulated patterns under each label prior.}
  recovery_patterns: {type: [integer, 'null'], minimum: 2, description: study_distance's simulated patterns for each interaction distance.}
  envelope_draws: {type: [integer, 'null'], minimum: 19, description: study_fit's simulations in an envelope test.}
  level_patterns: {type: [integer, 'null'], minimum: 10, description: study_fit's simulated patterns on which that test is itself checked.}
  weight_probes: {type: [integer, 'null'], minimum: 1, description: study_weight's fragments of each size that are cut from a finger.}
  weight_fingers: {type: [integer, 'null'], minimum: 2, description: The most fingers that study_weight takes.}
