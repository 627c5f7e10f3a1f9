"""One line of progress at the foot of the terminal, with all that jobs write kept above it."""

import os
import re
import sys
import threading
from collections.abc import Callable

from rich.console import Console, RenderableType
from rich.live import Live
from rich.text import Text

STREAMS = (1, 2)
STYLES = {"Error": "red", "Warning": "yellow"}
_END = b"\0\n"
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Screen:
    def __init__(self) -> None:
        terminal = os.fdopen(os.dup(2), "w", encoding=sys.stderr.encoding, errors="replace")
        self._console = Console(file=terminal)
        self._said: set[str] = set()
        self._stop: Callable[[], None] | None = None

    def say(self, text: str) -> None:
        """Jobs that fail for one cause give it once."""
        style = STYLES.get(text.partition(":")[0], "")
        if not (style and text in self._said):
            self._console.print(Text(_CONTROL.sub("?", text), style), soft_wrap=True)
        self._said.add(text)

    def follow(self, status: Callable[[], RenderableType]) -> None:
        """Show `status` until `release`. Jobs inherit our streams, so those become a pipe."""
        if self._stop:
            return
        live = Live(
            get_renderable=status,
            console=self._console,
            refresh_per_second=1,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        live.start(refresh=True)
        # A run that is killed could not bring the cursor back.
        self._console.show_cursor()
        source, sink = os.pipe()
        saved = {stream: os.dup(stream) for stream in STREAMS if os.isatty(stream)}
        for stream in saved:
            os.dup2(sink, stream)
        reader = threading.Thread(target=self._relay, args=[source], daemon=True)
        reader.start()

        def stop() -> None:
            for stream, original in saved.items():
                os.dup2(original, stream)
            # Idle workers still hold the pipe, so its end of file would not come.
            os.write(sink, _END)
            reader.join()
            live.stop()

        self._stop = stop

    def release(self) -> None:
        if self._stop:
            self._stop()
        self._stop = None

    def _relay(self, source: int) -> None:
        with os.fdopen(source, "rb", closefd=False) as lines:
            for line in lines:
                if text := line.removesuffix(_END).decode(errors="replace").rstrip():
                    self.say(text)
                if line.endswith(_END):
                    return
