"""Point processes, knowing nothing of fingerprints."""
