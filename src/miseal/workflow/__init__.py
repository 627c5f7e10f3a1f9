"""What only Snakemake needs: configuration, cohorts, downloads, jobs, recovery, code digests."""
