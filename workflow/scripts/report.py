import os
import subprocess
import sys

from miseal.io.atomic import atomic_path
from miseal.io.job import logged

with logged(snakemake), atomic_path(snakemake.output[0]) as page:
    inputs = snakemake.input
    # The inner call only reads: it needs neither the outer one's lock nor its cluster profile.
    environment = {name: value for name, value in os.environ.items() if name != "SNAKEMAKE_PROFILE"}
    command = [
        *(sys.executable, "-m", "snakemake", "--snakefile", snakemake.params.snakefile),
        *("--configfile", inputs.config, "--report", page, "--report-stylesheet", inputs.style),
        *("--nolock", "--cores", "1", "--", *inputs.contents),
    ]
    subprocess.run(command, check=True, env=environment)
