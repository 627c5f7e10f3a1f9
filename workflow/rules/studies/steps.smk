# How a study and its steps are declared.

import importlib.resources
import re

PACKAGE = importlib.resources.files("miseal")
SECONDS_A_GROUP, MOST_IN_A_GROUP = 120, 10


def code_of(function, script):
    """`code` for a script that calls "module:function" of the library."""
    source = PACKAGE / f"{function.partition(':')[0].replace('.', '/')}.py"
    files, unused = (source, HOME / "scripts" / f"{script}.py"), CODE_UNUSED_BY["collapsed"]
    return lambda wildcards: "".join(source_digest(file, unused) for file in files)


def details(folder="studies", **names):
    """The files of a study's tables that the report does not offer."""
    return {name: f"{OUT}/{folder}/{stem}.csv" for name, stem in names.items()}


def of_cohort_and(others, **patterns):
    """For each name, an input function for the files of the usable prints and of `others`."""
    return {
        name: lambda wildcards, files=files: files_of([*usable(), *others], files)
        for name, files in patterns.items()
    }


def awaited(files):
    """An input function for the files, which asks for none until the roster is known."""
    return lambda wildcards: after_the_roster() or (files(wildcards) if callable(files) else files)


def step(name, about, function, cost, outputs, reads={}, each={}, **params):
    """Have a function of `miseal.studies` make the `outputs`, at a `cost` as in `MEASURED`.

    Its arguments are taken by name: what `reads` names, loaded; for `each`, a mapping from a
    print's key to what is stored for it; the `params`, `seed`, and the outputs' wildcard.
    """
    function = f"studies.{function}"
    wildcard = "".join(re.findall(r"\{\w+\}", next(iter(outputs.values())))[:1])
    job = f"{name}/{wildcard}".rstrip("/")
    MEASURED[name] = cost
    if wildcard == "{key}":
        OF_ONE_PRINT.add(name)
    size = min(math.ceil(SECONDS_A_GROUP / cost[1]), MOST_IN_A_GROUP)
    group_of = lambda wildcards: snakemake_internals.cluster_group(workflow, name, size)

    rule:
        name:
            name
        input:
            after_the_roster,
            **{name: awaited(files) for name, files in (reads | each).items()},
        output:
            **outputs,
        log:
            log_of(job),
        benchmark:
            benchmark_of(job)
        group:
            group_of if wildcard else None
        conda:
            ENVIRONMENT
        resources:
            **needs(name),
        params:
            **params,
            seed=config["seed"],
            function=function,
            each=list(each),
            code=code_of(function, "step"),
        script:
            "../../scripts/step.py"

    snakemake_internals.describe_rule(getattr(rules, name), about)


def study_figure(name, title, inputs, after, **params):
    """A study's figure as PDF and PNG, with the caption of its name."""

    rule:
        name:
            name
        input:
            *after,
            **inputs,
        output:
            figure_file(name, "pdf"),
            figure_file(name, "png"),
            copy_for_report(name, title),
        log:
            log_of(name),
        benchmark:
            benchmark_of(name)
        conda:
            ENVIRONMENT
        resources:
            **needs(name),
        params:
            **params,
        script:
            "../../scripts/figures/study.py"

    snakemake_internals.describe_rule(getattr(rules, name), title)


def study(name, title, last_step, outputs={}, headline="headline", shows={}, basis="", **more):
    """A study's last step, which makes its `headline` table and other `outputs`, and its figure.

    The figure is the function `name` in the module of the study's subject, or in `drawn_in`. Of
    these tables and those that it also `shows`, it takes what it names. Its `basis` is the
    headline's, or a pattern in which `{table}` stands for that table's. Its target
    also makes the studies that are its `parts`.
    """
    after = [figure_file(part, "png") for part in more.pop("parts", ())]
    function = f"figures.studies.{more.pop('drawn_in', name.removeprefix('study_'))}:{name}"
    about = f"Compute the tables of {name}."
    step(last_step, about, outputs={headline: captioned(table(name), title), **outputs}, **more)
    STUDIES[name] = title
    told = {"function": function, "headline": headline, "basis": lambda wildcards: basis}
    shown = {headline: table(name), **outputs, **shows}
    study_figure(name, title, shown, after, **told, code=code_of(function, "figures/study"))
