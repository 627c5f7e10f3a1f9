# The matching study.
