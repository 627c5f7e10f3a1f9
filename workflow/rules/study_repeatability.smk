# The repeatability study.
