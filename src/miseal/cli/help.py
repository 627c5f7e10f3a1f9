"""Help in which the options stand in groups, with examples below."""

from collections import defaultdict
from typing import Any

import click

from miseal.base.start_up import defer_unused_numpy


class GroupedOption(click.Option):
    def __init__(self, *names: Any, heading: str, **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.heading = heading


class GroupedCommand(click.Command):
    """Its `epilog` holds one example a line."""

    def invoke(self, ctx: click.Context) -> Any:
        # This imports numpy, which help need not wait for.
        defer_unused_numpy()
        return super().invoke(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                first = next(iter(groups), "Options")
                groups[getattr(option, "heading", first)].append(record)
        for heading, records in groups.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=24)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            for line in (self.epilog or "").strip().splitlines():
                formatter.write(f"  {line.strip()}\n")
