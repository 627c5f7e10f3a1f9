"""Files in and out. Conventions are converted here and nowhere else."""
