"""Two sets of minutiae: pairing, alignment, cylinders, the ratio and its calibration."""
