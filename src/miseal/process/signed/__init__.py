"""The signed model of directed points, and its samplers."""
