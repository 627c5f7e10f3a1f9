"""What the ridges add to the ratio, and whether it is the finger that they match."""
