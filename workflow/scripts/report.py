import errno
import os
import re
import subprocess
import sys

from miseal.base.atomic import atomic_path
from miseal.base.errors import MisealError
from miseal.workflow.job import logged


def snakemake_says(*arguments):
    """The inner call only reads: it needs neither the outer one's lock nor its cluster profile."""
    environment = {name: value for name, value in os.environ.items() if name != "SNAKEMAKE_PROFILE"}
    command = [sys.executable, "-m", "snakemake", "--snakefile", snakemake.params.snakefile]
    command += ["--configfile", snakemake.input.config, "--nolock", "--cores", "1", *arguments]
    # Kept in memory, since the log may be on the disk that has just filled up.
    done = subprocess.run(
        command, env=environment | {"MISEAL_OWN_REPORT": "1"}, capture_output=True, text=True
    )
    if done.returncode:
        for number in (errno.ENOSPC, errno.EDQUOT):
            if os.strerror(number) in done.stdout + done.stderr:
                raise OSError(number, os.strerror(number))
        raise MisealError(f"Snakemake could not make the report:\n{done.stdout}{done.stderr}")
    print(done.stderr)
    return done.stdout


with logged(snakemake), atomic_path(snakemake.output[0]) as page:
    inputs, options = snakemake.input, []
    if left_out := snakemake.params.left_out:
        names = re.findall(r"^\w+(?= \(|$)", snakemake_says("--list-rules"), re.MULTILINE)
        options = ["--allowed-rules", *(name for name in names if name not in left_out)]
    options += ["--report", page, "--report-stylesheet", inputs.style]
    snakemake_says(*options, "--", *inputs.contents)
