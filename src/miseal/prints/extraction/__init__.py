"""From a print's ridges to its minutiae, one module a stage."""
