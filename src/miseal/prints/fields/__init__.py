"""From the flow of the ridges to mu."""
