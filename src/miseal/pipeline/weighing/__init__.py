"""The likelihood ratio of a probe against a print, or against each print of a gallery."""
