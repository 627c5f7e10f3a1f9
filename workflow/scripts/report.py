import errno
import os
import subprocess
import sys

from miseal.base.atomic import atomic_path
from miseal.base.errors import MisealError
from miseal.workflow.job import logged

with logged(snakemake), atomic_path(snakemake.output[0]) as page:
    inputs = snakemake.input
    # The inner call only reads: it needs neither the outer one's lock nor its cluster profile.
    environment = {name: value for name, value in os.environ.items() if name != "SNAKEMAKE_PROFILE"}
    command = [
        *(sys.executable, "-m", "snakemake", "--snakefile", snakemake.params.snakefile),
        *("--configfile", inputs.config, "--report", page, "--report-stylesheet", inputs.style),
        *("--nolock", "--cores", "1", "--", *inputs.contents),
    ]
    # Kept in memory, since the log may be on the disk that has just filled up.
    done = subprocess.run(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    if done.returncode:
        for number in (errno.ENOSPC, errno.EDQUOT):
            if os.strerror(number) in done.stdout:
                raise OSError(number, os.strerror(number))
        raise MisealError(f"Snakemake could not make the report:\n{done.stdout}")
    print(done.stdout)
