"""The `miseal` command: its subcommands, and how it fails."""

import os
import signal
import sys

import click

from miseal import __version__
from miseal.base import windows
from miseal.base.errors import MisealError
from miseal.base.start_up import spare_the_collector
from miseal.cli.commands.calibrate import calibrate
from miseal.cli.commands.evaluate import evaluate
from miseal.cli.commands.fields import fields
from miseal.cli.commands.gallery import gallery
from miseal.cli.commands.match import match
from miseal.cli.commands.minutiae import minutiae
from miseal.cli.commands.search import search
from miseal.cli.commands.separate import separate
from miseal.cli.commands.verify import verify
from miseal.cli.commands.view import view
from miseal.cli.commands.weigh import weigh
from miseal.cli.processes import ENDING_SIGNALS
from miseal.cli.terminal import announcing_compilation, tell
from miseal.store.saving import reporting_set_aside

INTERRUPTED = 130
_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


@click.group(
    commands=[
        fields,
        minutiae,
        separate,
        view,
        match,
        weigh,
        gallery,
        search,
        evaluate,
        calibrate,
        verify,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def miseal() -> None:
    """Find a fingerprint's characteristic minutiae, and compare two prints.

    Minutiae are the places where a ridge ends or forks. The flow of the ridges makes some of them
    necessary, and the others are characteristic of the finger.

    Start with: miseal separate scan.png --out result
    """


def main(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit status; bad input gets a line, not a traceback."""
    if arguments is None:
        spare_the_collector()
        # The matrices are small, and the cores go to whole prints.
        for name in _THREAD_SETTINGS:
            os.environ.setdefault(name, "1")
        # A scheduler or a closed terminal ends a command as tidily as Ctrl-C does.
        for ending in ENDING_SIGNALS:
            if signal.getsignal(ending) == signal.SIG_DFL:
                signal.signal(ending, lambda number, frame: sys.exit(128 + number))
        # The name of a file need not be valid text.
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
        # Windows would write a redirected table in a code page, which lacks most letters.
        if windows.IS_WINDOWS and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        with announcing_compilation(), reporting_set_aside(lambda note: tell([note])):
            miseal.main(arguments, prog_name="miseal", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "miseal"
        print(f"Error: {error.format_message()} See '{command} --help'.", file=sys.stderr)
        return error.exit_code
    except (MisealError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except click.Abort:
        return INTERRUPTED
    return 0
