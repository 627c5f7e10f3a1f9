"""`snakemake --logger miseal`, which ./run uses on a terminal. It is found by this name."""

from miseal.workflow.terminal.handler import LogHandler

__all__ = ["LogHandler"]
