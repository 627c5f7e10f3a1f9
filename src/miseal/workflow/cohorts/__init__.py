"""Where a cohort comes from: a folder, a sample sheet or an archive."""
