"""Pages that show a print or a comparison, and let the minutiae be corrected, in a browser."""
