"""The ridges' part of the ratio: one print's wave is laid on another's, phase against phase."""
