"""Marks: minutiae that come with a print or in its place, and were not extracted here."""
