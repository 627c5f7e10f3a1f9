"""Snakemake's errors without their frames. Text that is not recognised is kept whole."""

import logging
import re
import textwrap

_FRAME = re.compile(r'^ *File ".*", line \d+, in .*\n?', re.MULTILINE)
_HEADING = re.compile(
    r"^ *(WorkflowError|RuleException|InputFunctionException|Missing\w+Exception|LockException"
    r"|Error)( in (rule|file) .*)?:\s+?(?= *\S)",
    re.MULTILINE,
)
_WILDCARDS = re.compile(r"^Wildcards:\n(?s:.*)", re.MULTILINE)
_NO_RULE = re.compile(r"No rule to produce (.*?) \(if you use")
_SIGNAL = re.compile(r"died with <Signals\.(\w+)")
_SAID_BY_THE_JOB = ("returned non-zero exit status", "At least one job did not complete")


def without_frames(record: logging.LogRecord) -> bool:
    """A filter for Snakemake's logger: an error that was raised for the user is just its words."""
    raised, text = getattr(record, "exception", None), record.getMessage()
    is_wrapped = raised == "InputFunctionException" and "WorkflowError:" in text
    if (raised == "WorkflowError" or is_wrapped) and (cause := cause_of(text)):
        record.msg, record.args = f"Error: {cause}", ()
    return True


def cause_of(message: str) -> str:
    """The cause and its cure, or "" where a job has already given them."""
    if killed := _SIGNAL.search(message):
        cure = " If memory ran out, use fewer --cores." if killed[1] == "SIGKILL" else ""
        return f"A job was ended by {killed[1]}.{cure}"
    if any(words in message for words in _SAID_BY_THE_JOB):
        return ""
    if unknown := _NO_RULE.search(message):
        return f"There is no target {unknown[1]}. ./run help lists them."
    text = _WILDCARDS.sub("", _FRAME.sub("", message))
    while (shorter := _HEADING.sub("", text)) != text:
        text = shorter
    return textwrap.dedent(text).strip()
