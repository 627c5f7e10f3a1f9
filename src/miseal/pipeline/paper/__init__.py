"""The paper's model on a print or a pattern."""
