"""`snakemake --logger miseal`, which ./run uses on a terminal. It is found by this name.

Every start of Snakemake imports this, for any workflow, so it loads nothing until it is chosen.
"""

from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase):
    writes_to_stream, writes_to_file = True, False
    has_filter, has_formatter, needs_rulegraph = True, True, False

    def __post_init__(self) -> None:
        from miseal.workflow.terminal.narrator import Narrator

        self._narrator = Narrator()

    def emit(self, record: LogRecord) -> None:
        self._narrator.hear(record)

    def close(self) -> None:
        self._narrator.end()
        super().close()
