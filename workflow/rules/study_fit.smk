# The fit study.
