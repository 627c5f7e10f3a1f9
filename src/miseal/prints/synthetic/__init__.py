"""Seeded prints with known minutiae: the built-in cohort and the two controls."""
