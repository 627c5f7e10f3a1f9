"""The joints: files to an analysed print, a print to a model, and a model to a result."""
