"""Pages that show a print, and let its minutiae be corrected, in a browser."""
