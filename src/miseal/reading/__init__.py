"""From a user's files to one record: pixels, resolution and its source, region, marks and notes."""
