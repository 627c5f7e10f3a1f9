$schema: https://json-schema.org/draft/2020-12/schema
title: The workflow's configuration
type: object
additionalProperties: false
properties:
  prints:
    description: It is built-in, a named cohort, or the path of a folder, sample sheet or zip archive.
    type: string
  outdir:
    description: It is the folder for the results.
    type: [string, "null"]
  select:
    description: It is paper, or the path of a sheet whose column name lists the prints to use.
    type: [string, "null"]
  minutiae:
    description: It is a folder of marked minutiae, each file named after its print.
    type: [string, "null"]
  masks:
    description: It is a folder of masks, each file named after its print.
    type: [string, "null"]
  mirror:
    description: It is an address or folder that holds a named cohort's files.
    type: [string, "null"]
  on_unusable:
    description: It says what to do about a print that cannot be used.
    enum: [stop, skip]
  seed:
    description: Every random stream derives from it.
    type: integer
    minimum: 0
  synthetic_prints:
    description: It is the size of the built-in cohort.
    type: integer
    minimum: 1
  synthetic_twins:
    description: It is the number of twin pairs beside the built-in cohort.
    type: integer
    minimum: 0
  dpi:
    description: It is the images' resolution.
    type: [number, "null"]
    exclusiveMinimum: 0
  roi_inside:
    description: It is a mask's value inside the region.
    enum: [auto, zero, nonzero, null]
  minutiae_origin:
    description: It is the corner from which a table of minutiae counts y.
    enum: [auto, top-left, bottom-left, null]
  angle_unit:
    description: It is the unit of a table's angles.
    enum: [auto, radians, degrees, 2-degrees, 256ths, null]
  angle_sense:
    description: It is the way a table's angles turn on screen.
    enum: [auto, counter-clockwise, clockwise, null]
  size:
    description: It is the width and height of raw images, as in 326x331.
    type: [string, "null"]
    pattern: '^ *[0-9]+ *[xX×] *[0-9]+ *$'
  print:
    description: It says which of a file's prints to take, counted from 1, or all.
    type: [string, "null"]
    pattern: '^(all|[1-9][0-9]*)$'
  view:
    description: It says which of a template's views to take, counted from 1.
    type: [integer, "null"]
    minimum: 1
  extractor:
    description: It is what finds the minutiae.
    enum: [phase, leader, null]
  polarity:
    description: It is the ridges' tone.
    enum: [auto, dark, light, null]
  binarised:
    description: It says whether the images' ridges are final.
    enum: [auto, "yes", "no", null]
  kernel:
    description: It is the kernel that smooths mu.
    enum: [flat, gaussian, null]
  smoothing:
    description: It is that kernel's standard deviation, in pixels at 500 dpi.
    type: [number, "null"]
    exclusiveMinimum: 0
  estimator:
    description: It says whether mu sees the minutia being judged.
    enum: [local, leave_out, null]
  hard_core:
    description: It is h, in pixels at 500 dpi.
    type: [number, "null"]
    exclusiveMinimum: 0
  interaction_ratio:
    description: It is R / h.
    type: [number, "null"]
    exclusiveMinimum: 1
  label_prior:
    description: It is the prior of the labels.
    enum: [paper, none, null]
  beta_shape:
    description: It is the shape of beta's gamma prior.
    type: [number, "null"]
    exclusiveMinimum: 0
  beta_rate:
    description: It is the rate of beta's gamma prior.
    type: [number, "null"]
    exclusiveMinimum: 0
  gamma_a:
    description: It is the first shape of gamma's beta prior.
    type: [number, "null"]
    exclusiveMinimum: 0
  gamma_b:
    description: It is the second shape of gamma's beta prior.
    type: [number, "null"]
    exclusiveMinimum: 0
  lambda_shape:
    description: It is the shape of lambda's gamma prior.
    type: [number, "null"]
    exclusiveMinimum: 0
  lambda_0:
    description: It is lambda's prior mean, in minutiae a pixel at 500 dpi.
    type: [number, "null"]
    exclusiveMinimum: 0
  sampler:
    description: It is the sampler of the targets paper and separate.
    enum: [auxiliary, collapsed]
  iterations:
    description: It counts iterations of auxiliary, or sweeps of collapsed.
    type: [integer, "null"]
    minimum: 1
  burn_in:
    description: It counts the burn-in iterations of auxiliary.
    type: [integer, "null"]
    minimum: 1
  proposal:
    description: It is the (beta, gamma) proposal of auxiliary.
    enum: [tuned, paper, null]
  shown_print:
    description: It names the print of Figures 1, 6 and 7.
    type: [string, number, "null"]
  twins:
    description: It lists pairs of print names, as in [[a, b]].
    type: array
    items:
      type: array
      minItems: 2
      maxItems: 2
      items:
        type: [string, number]
  model_draws:
    description: It counts the patterns drawn from each model for its pair correlation.
    type: integer
    minimum: 1
  twin_draws:
    description: It counts the draws of the twin test.
    type: integer
    minimum: 2
  mcc_parameters:
    description: It is the Minutia Cylinder-Code's parameter set.
    enum: [paper, sdk, null]
  mcc_method:
    description: It is the Minutia Cylinder-Code's score.
    enum: [lss, lsa, lss-r, lsa-r, null]
  control_prints:
    description: It counts the prints of each control in the smoothing study.
    type: integer
    minimum: 2
  null_prints:
    description: It counts the all-random prints that stand beside the cohort's statistics.
    type: integer
    minimum: 2
  recovery_prints:
    description: It counts the prints for each known share, density and flow in the recovery study.
    type: integer
    minimum: 1
  study_pairs:
    description: It counts the pairs of each kind in the twin study.
    type: integer
    minimum: 2
  study_draws:
    description: It counts the deletion draws for each of those pairs.
    type: integer
    minimum: 19
  calibration_patterns:
    description: It counts the simulated patterns under each label prior in the calibration study.
    type: integer
    minimum: 19
  recovery_patterns:
    description: It counts the simulated patterns for each true interaction distance.
    type: integer
    minimum: 2
  envelope_draws:
    description: It counts the simulations behind an envelope test.
    type: integer
    minimum: 19
  level_patterns:
    description: It scales the simulations that check the envelope test's level and power.
    type: integer
    minimum: 10
