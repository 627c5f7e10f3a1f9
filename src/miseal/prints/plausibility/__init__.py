"""Whether minutiae that a user brings can be those of a finger, and of this image."""
