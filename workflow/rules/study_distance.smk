# The distance study.
