"""The layouts of the biometric standards, which the readers of images and of minutiae share."""
