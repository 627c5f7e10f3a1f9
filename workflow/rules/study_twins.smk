# The twins study.
