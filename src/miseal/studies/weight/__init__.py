"""The weight of evidence on trial: close non-matches, and the validation of the ratio."""
