# The calibration study.
