"""One module for each family of image formats, and what they share."""
