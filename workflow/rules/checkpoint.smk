# Only a run that may leave prints out, and does not know yet which, has a checkpoint.

if any(run.waits_for_roster for run in RUNS):

    checkpoint roster_ready:
        """Have Snakemake plan the other jobs, now that it is known which prints are left out."""
        input:
            lambda wildcards: [
                run.outdir / "tables/left_out.json" for run in awaited_runs(wildcards.scope)
            ],
        output:
            touch(OUT / "logs/.{scope}_roster_ready"),
