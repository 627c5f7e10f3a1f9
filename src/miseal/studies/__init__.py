"""Statistics over prints: data in, tables out."""
