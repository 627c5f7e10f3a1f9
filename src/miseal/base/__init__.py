"""What every layer may use: records, errors, seeds, compilation and atomic writing."""
