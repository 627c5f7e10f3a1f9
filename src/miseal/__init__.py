"""Separate the necessary minutiae of a fingerprint from the characteristic ones."""

__version__ = "0.1.0"
