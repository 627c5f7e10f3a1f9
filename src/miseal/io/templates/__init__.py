"""One module for each format of minutiae, and the conventions that their files leave open."""
