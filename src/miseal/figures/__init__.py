"""Tables in, figures out; no statistics here."""
