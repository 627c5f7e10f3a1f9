"""How long a run has still to go, from what its rules should take and what they have taken."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from statistics import median

FAITH_SECONDS = 30.0
"""This much of the expected work must be done before the machine's own pace counts for half."""


class Schedule:
    def __init__(self, counts: Mapping[str, int], expected: Callable[[str], float]) -> None:
        """`counts` are the jobs of each rule, and `expected` gives the seconds of one."""
        self._waiting, self._expected = Counter(counts), expected
        self._running: dict[int, tuple[str, float]] = {}
        self._taken: dict[str, list[float]] = defaultdict(list)
        self._width = 1
        self.total, self.done = sum(counts.values()), 0

    @property
    def running(self) -> list[str]:
        return sorted({rule for rule, _ in self._running.values()})

    def start(self, job: int, rule: str, now: float) -> None:
        if job not in self._running:
            self._waiting -= Counter([rule])
        self._running[job] = rule, now
        self._width = max(self._width, len(self._running))

    def end(self, job: int, now: float, succeeded: bool = True) -> None:
        if job in self._running:
            rule, start = self._running.pop(job)
            if succeeded:
                self._taken[rule].append(now - start)

    def seconds_left(self, now: float) -> float:
        # Medians, since a worker's first jobs also load libraries and may compile.
        usual = {rule: median(taken) for rule, taken in self._taken.items()}
        spent = sum(usual[rule] * len(taken) for rule, taken in self._taken.items())
        due = sum(self._expected(rule) * len(taken) for rule, taken in self._taken.items())
        pace = (spent + FAITH_SECONDS) / (due + FAITH_SECONDS)

        def length(rule: str) -> float:
            is_known = len(self._taken.get(rule, ())) > self._width
            return usual[rule] if is_known else pace * self._expected(rule)

        running = [max(length(rule) - (now - start), 0) for rule, start in self._running.values()]
        work = sum(running) + sum(length(rule) * count for rule, count in self._waiting.items())
        # A checkpoint adds jobs without saying which.
        unnamed = self.total - self.done - len(running) - self._waiting.total()
        work += max(unnamed, 0) * pace
        return max(work / self._width, *running, *map(length, self._waiting), 0)


def in_words(seconds: float) -> str:
    minutes = round(seconds / 60)
    if seconds < 90:
        return f"{max(5 * round(seconds / 5), 5)} s"
    return f"{minutes} min" if minutes < 90 else f"{minutes // 60} h {minutes % 60} min"
