"""The statistics of the paper's sections 2 to 6, and the comparison with its numbers."""
