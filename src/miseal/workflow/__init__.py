"""What only Snakemake needs: configuration, jobs, recovery, code digests, the terminal."""
