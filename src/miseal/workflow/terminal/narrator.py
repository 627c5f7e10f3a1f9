"""Snakemake's log records, as progress and a few last lines. Its log file still gets them all."""

import logging
import threading
import time
from typing import Any

from rich.console import RenderableType
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text
from snakemake_interface_logger_plugins.common import LogEvent

from miseal.workflow.terminal.ending import PLAN, last_lines
from miseal.workflow.terminal.failures import cause_of
from miseal.workflow.terminal.screen import Screen
from miseal.workflow.terminal.time_left import Schedule, in_words

MOST_FAILURES_LISTED = 5
BAR_WIDTH = 24


class Narrator:
    def __init__(self) -> None:
        self._screen, self._started = Screen(), time.monotonic()
        self._schedule: Schedule | None = None
        self._guard = threading.Lock()
        self._failed: dict[int, str] = {}
        self._log = ""
        self._has_failed = self._is_interrupted = self._has_ended = False

    def hear(self, record: Any) -> None:
        event, text = getattr(record, "event", None), record.getMessage()
        raised = getattr(record, "exception", None)
        if self._schedule:
            with self._guard:
                _update(self._schedule, event, record)
        if event == LogEvent.RUN_INFO:
            counts = {rule: count for rule, count in record.stats.items() if rule != "total"}
            self._schedule = Schedule(counts, PLAN.seconds_of)
            self._screen.follow(self._status)
        elif event == LogEvent.WORKFLOW_STARTED:
            self._screen.follow(self._status)
            handlers = logging.getLogger(record.name).handlers
            self._log = "".join(getattr(handler, "baseFilename", "") for handler in handlers)
        # The scheduler tells of an interruption in words alone.
        elif raised == "KeyboardInterrupt" or (event is None and "on user request" in text):
            self._is_interrupted = True
        elif event == LogEvent.JOB_ERROR:
            logs = "".join(f"; its log is {log.partition(' (check')[0]}" for log in record.log)
            self._failed[record.jobid] = f"Failed: {record.rule_name}{logs}"
        elif event == LogEvent.JOB_FINISHED:
            self._failed.pop(record.job_id, None)
        elif event == LogEvent.ERROR:
            # A job may yet succeed when it is retried, so its error alone fails no run.
            self._has_failed |= raised != "RuleException" or self._schedule is None
            if not self._is_interrupted and (cause := cause_of(text)) and "SIGINT" not in cause:
                self._screen.say(f"Error: {cause}")
        elif getattr(record, "is_for_the_user", False):
            self._screen.say(text)
        elif record.levelno == logging.WARNING and not self._is_interrupted:
            self._screen.say(f"Warning: {text}")

    def end(self) -> None:
        if not self._has_ended:
            self._has_ended = True
            self._screen.release()
            for line in self._ending():
                self._screen.say(line)

    def _ending(self) -> list[str]:
        log = [f"Whole log: {self._log}"] if self._log else []
        if self._is_interrupted:
            return ["Stopped. The same command carries on from here.", *log]
        if self._has_failed or self._failed:
            failed = list(self._failed.values())
            if more := failed[MOST_FAILURES_LISTED:]:
                failed[MOST_FAILURES_LISTED:] = [f"Failed: {len(more)} more jobs"]
            kept = ["Finished jobs are kept, and the next run carries on."] if failed else []
            return [*failed, *kept, *log]
        if self._schedule is None:
            return ["Everything is up to date.", *last_lines(PLAN)]
        done, total = self._schedule.done, self._schedule.total
        if done < total:
            return [f"Stopped after {done} of {total} jobs. The next run carries on.", *log]
        taken = in_words(time.monotonic() - self._started)
        return [f"Done: {done} job{'s' * (done != 1)} in about {taken}.", *last_lines(PLAN)]

    def _status(self) -> RenderableType:
        if (schedule := self._schedule) is None:
            return Text("Planning the jobs...")
        with self._guard:
            now, rules = time.monotonic(), ", ".join(schedule.running)
            left, spent = schedule.seconds_left(now), now - self._started
        words = f"{schedule.done} of {schedule.total} jobs, about {in_words(left)} left  {rules}"
        line = Table.grid(padding=(0, 1))
        bar = ProgressBar(spent + left, spent, width=BAR_WIDTH)
        line.add_row(bar, Text(words, no_wrap=True, overflow="ellipsis"))
        return line


def _update(schedule: Schedule, event: LogEvent | None, record: Any) -> None:
    now = time.monotonic()
    if event == LogEvent.JOB_INFO:
        schedule.start(record.jobid, record.rule_name, now)
    elif event == LogEvent.JOB_FINISHED:
        schedule.end(record.job_id, now)
    elif event == LogEvent.JOB_ERROR:
        schedule.end(record.jobid, now, succeeded=False)
    elif event == LogEvent.PROGRESS:
        schedule.done, schedule.total = record.done, record.total
