"""Studies of the model: calibration, interaction distance, smoothing and fit."""
