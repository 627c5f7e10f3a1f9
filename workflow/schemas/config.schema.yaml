# Written by write.py.
$schema: https://json-schema.org/draft/2020-12/schema
title: The configuration
type: object
additionalProperties: false
properties:
  dpi: {type: [number, 'null'], minimum: 50, maximum: 10000, description: 'The resolution, in pixels per inch.'}
  print: {type: [string, number, 'null'], pattern: '^(\s*([Aa][Ll][Ll]|[1-9][0-9]{0,8})\s*)$', description: 'Which print to take from a file that shows several, counted from 1.'}
  size: {type: [string, number, 'null'], pattern: "^(\\s*[1-9][0-9]{0,5}\\s*[xX\xD7*,]\\s*[1-9][0-9]{0,5}\\s*)$", description: 'The width and height of an image that is raw pixels, without a header.'}
  extractor: {enum: [phase, leader, null], description: 'What finds the minutiae: phase is miseal''s own extractor, and leader is a neural network, installed separately.'}
  polarity: {enum: [auto, dark, light, null], description: 'Whether the ridges are dark on a light ground, or light on a dark one.'}
  binarised: {enum: [auto, 'yes', 'no', null], description: Whether the ridges are already clean black and white.}
  roi_inside: {enum: [auto, zero, nonzero, null], description: Which of a mask's two values marks the region.}
  view: {type: [integer, 'null'], minimum: 1, description: 'Which set of minutiae (a view or a finger) to take from a template that holds several, counted from 1. A template is a file of minutiae without an image.'}
  minutiae_origin: {enum: [auto, top-left, bottom-left, null], description: The corner from which a table or .xyt file counts x and y.}
  minutiae_axes: {enum: [xy, yx, null], description: 'Set yx if a table''s x is the image''s row, and its y the column.'}
  minutiae_scale: {type: [string, number, 'null'], pattern: '^([Mm][Mm]|[0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?)$', description: 'The length, in pixels, of one unit of a table''s coordinates. Give mm if they are in millimetres.'}
  angle_unit: {enum: [auto, radians, degrees, 2-degrees, 256ths, null], description: 'The unit of the angles in a table or .xyt file. 2-degrees counts in steps of 2 degrees, and 256ths in 256ths of a full turn.'}
  angle_sense: {enum: [auto, counter-clockwise, clockwise, null], description: 'Which way the angles in a table or .xyt file turn, as seen on screen.'}
  angle_zero: {enum: [right, up, left, down, none, null], description: 'The direction in which a table''s angle 0 points. Choose left to reverse all directions, or none to ignore the angles.'}
  kernel: {enum: [flat, gaussian, null], description: 'The kernel that smooths the intensity, which is the density of necessary minutiae.'}
  smoothing: {type: [number, 'null'], minimum: 1, maximum: 200, description: 'The kernel''s standard deviation, at 500 dpi.'}
  estimator: {enum: [local, leave_out, null], description: 'How the intensity is estimated. local is the paper''s way. leave_out estimates it at each place from the surroundings alone, so that a minutia, by bending the ridges, cannot make itself look necessary.'}
  hard_core: {type: [number, 'null'], exclusiveMinimum: 0, description: 'No two necessary minutiae lie within this distance h, in pixels at 500 dpi.'}
  interaction_ratio: {type: [number, 'null'], exclusiveMinimum: 1, description: 'R / h, where necessary minutiae repel each other up to the distance R.'}
  label_prior: {enum: [paper, none, null], description: 'Whether to use the paper''s prior belief that most minutiae are necessary. With that prior, too few random minutiae are found. Choose none to drop it: the probabilities are then calibrated, that is, right on data simulated from the model.'}
  beta_shape: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The parameter beta scales the number of necessary minutiae. Its prior is a Gamma distribution with this shape.}
  beta_rate: {type: [number, 'null'], exclusiveMinimum: 0, description: The rate of the Gamma distribution for beta.}
  gamma_a: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The parameter gamma is smaller the more necessary minutiae repel each other. Its prior is a Beta distribution with this first shape.}
  gamma_b: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The second shape of the Beta distribution for gamma.}
  lambda_shape: {type: [number, 'null'], exclusiveMinimum: 0, maximum: 1000000.0, description: The parameter lambda is the expected number of random minutiae per pixel. Its prior is a Gamma distribution with this shape.}
  lambda_0: {type: [number, 'null'], exclusiveMinimum: 0, description: 'How many random minutiae per pixel the prior expects, at 500 dpi.'}
  sampler: {enum: [auxiliary, collapsed, published, null], description: 'Which sampler fits the paper''s model. All three draw from the same posterior. collapsed is the fastest. published is the paper''s algorithm, which explores the posterior slowly, and auxiliary is that algorithm with tuning. Both published and auxiliary need R.'}
  iterations: {type: [integer, 'null'], minimum: 1, maximum: 1000000000000.0, description: The length of the run.}
  burn_in: {type: [integer, 'null'], minimum: 1, maximum: 1000000000000.0, description: How many iterations the samplers auxiliary and published discard at the start.}
  proposal: {enum: [tuned, paper, null], description: 'How the sampler auxiliary proposes new values of the parameters: in steps that are tuned to the posterior, or in the paper''s steps.'}
  seed: {type: [integer, 'null'], minimum: 0, description: Equal seeds give equal results.}
  on_unusable: {enum: [stop, skip, null], description: 'What to do if a print cannot be used: stop ends the run, and skip names the print and goes on.'}
  prints: {type: [string, number, 'null'], description: 'The prints to run on (the cohort): built-in, the name of a public set such as nist-minex, a folder, a zip archive, or a sample sheet, which is a table with a row for each print.'}
  outdir: {type: [string, number, 'null'], description: The folder for the results.}
  select: {type: [string, number, 'null'], description: 'Which of the prints to use: the word paper for those that the paper used, or a table that lists them in a column called name.'}
  minutiae: {type: [string, number, 'null'], description: 'A folder of marked minutiae, each named after its print.'}
  masks: {type: [string, number, 'null'], description: 'A folder of masks, each named after its print.'}
  mirror: {type: [string, number, 'null'], description: 'Another web address or folder from which to fetch the files of a public set of prints, such as nist-minex.'}
  force: {enum: ['no', 'yes', null], description: 'Whether results may replace files that miseal did not write, or that you changed.'}
  synthetic_prints: {type: [integer, 'null'], minimum: 1, description: The size of the built-in cohort.}
  synthetic_twins: {type: [integer, 'null'], minimum: 0, description: 'How many pairs of synthetic twins are made, besides the built-in prints.'}
  shown_print: {type: [string, number, 'null'], description: 'The print of Figures 1, 6 and 7.'}
  patch_area: {type: [number, 'null'], minimum: 100, maximum: 40000, description: 'The area of the regression''s patches, in pixels at 500 dpi.'}
  twins: {type: [array, 'null'], description: 'The prints to treat as twins: pairs of names, as in [[a, b]].'}
  model_draws: {type: [integer, 'null'], minimum: 1, description: How many sets of minutiae are simulated from a model to estimate its pair correlation.}
  twin_draws: {type: [integer, 'null'], minimum: 2, description: 'How many times the twin test draws labels, deletes minutiae and scores the twins.'}
  mcc_parameters: {enum: [paper, sdk, null], description: 'The parameters of the matcher MCC: those of the article on MCC (paper), or of its authors'' program (sdk).'}
  mcc_method: {enum: [lss, lsa, lss-r, lsa-r, null], description: 'How MCC pairs minutiae for its score: by sorting (lss) or by optimal assignment (lsa). With -r, pairs that agree with each other count more.'}
  variants: {type: [object, 'null'], description: 'Named sets of settings that the target variants compares, as in {wide: {smoothing: 25}}. workflow/variants.yaml has examples.'}
  control_prints: {type: [integer, 'null'], minimum: 2, description: How many control prints have only necessary minutiae.}
  null_prints: {type: [integer, 'null'], minimum: 2, description: How many control prints have only random minutiae.}
  recovery_prints: {type: [integer, 'null'], minimum: 1, description: 'How many synthetic prints study_recovery makes for each combination of ridge flow, density of minutiae and known share of random minutiae.'}
  study_pairs: {type: [integer, 'null'], minimum: 2, description: 'How many pairs of each kind (twins, unrelated fingers and so on) study_twins tests.'}
  study_draws: {type: [integer, 'null'], minimum: 19, description: How many times study_twins repeats the twin test for each pair.}
  calibration_patterns: {type: [integer, 'null'], minimum: 19, description: study_calibration's simulated patterns under each label prior.}
  recovery_patterns: {type: [integer, 'null'], minimum: 2, description: study_distance's simulated patterns for each interaction distance.}
  envelope_draws: {type: [integer, 'null'], minimum: 19, description: 'How many patterns study_fit simulates for each envelope test, which asks whether a print stands out among patterns from its fitted model.'}
  level_patterns: {type: [integer, 'null'], minimum: 10, description: On how many simulated patterns study_fit checks the envelope test itself.}
  weight_probes: {type: [integer, 'null'], minimum: 1, description: How many fragments of each size study_weight cuts from each finger.}
  weight_fingers: {type: [integer, 'null'], minimum: 2, description: The most fingers that study_weight takes.}
