"""Help in which the options stand in groups, with examples below."""

import inspect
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
        _write_examples(formatter, (self.epilog or "").strip().splitlines())


class BriefCommand(GroupedCommand):
    """A command whose --help fits one screen, and whose --help-all is the whole of its help.

    The brief help has the docstring's first two paragraphs, the first two examples, and the
    options in `common`, each with the line that it gives them.
    """

    def __init__(self, *names: Any, common: dict[str, str], **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.common = common | {"--help-all": "Show all options, such as those for reading files."}
        self.params.append(
            click.Option(
                ["--help-all"],
                is_flag=True,
                is_eager=True,
                expose_value=False,
                callback=self._show_all,
                help="Show this full help and exit.",
            )
        )

    def get_help(self, ctx: click.Context) -> str:
        formatter, flags = ctx.make_formatter(), {one.opts[0]: one for one in self.params}
        self.format_usage(ctx, formatter)
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text("\n\n".join(inspect.cleandoc(self.help or "").split("\n\n")[:2]))
        with formatter.section("Options"):
            terms = (f"{flag} {flags[flag].metavar or ''}".strip() for flag in self.common)
            formatter.write_dl(list(zip(terms, self.common.values(), strict=True)))
        _write_examples(formatter, (self.epilog or "").strip().splitlines()[:2])
        return formatter.getvalue().rstrip("\n")

    def _show_all(self, ctx: click.Context, flag: click.Parameter, is_given: bool) -> None:
        if is_given and not ctx.resilient_parsing:
            click.echo(super().get_help(ctx))
            ctx.exit()


def _write_examples(formatter: click.HelpFormatter, lines: list[str]) -> None:
    with formatter.section("Examples"):
        for line in lines:
            formatter.write(f"  {line.strip()}\n")
