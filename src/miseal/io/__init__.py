"""Other people's formats. Conventions are converted here and nowhere else."""
