# The studies of the signed model.
