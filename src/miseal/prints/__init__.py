"""Image analysis of prints, one module a stage."""
