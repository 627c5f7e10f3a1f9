"""Studies of the signed model, and the fitting of its priors."""
