# The smoothing study.
