"""Testing a likelihood ratio or a score on prints of known fingers, for users and studies alike."""
