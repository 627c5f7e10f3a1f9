"""Finding the prints on a page."""
