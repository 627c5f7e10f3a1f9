"""Two prints: the matcher MCC, the likelihood ratio, and the pairing that both use."""
