"""The project's own versioned files."""
