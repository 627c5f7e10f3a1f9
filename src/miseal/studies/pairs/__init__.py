"""Studies of pairs of prints: the twin test, repeatability and weighted matching."""
