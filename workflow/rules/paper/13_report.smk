# The report: the figures and numbers on one page.


rule front_page:
    """Write the report's first page, its gist as text, and the configuration behind it."""
    input:
        unpack(front_page_sources),
    output:
        page=f"{OUT}/report/front.html",
        config=f"{OUT}/report/config.json",
        findings=f"{OUT}/report/findings.txt",
    log:
        log_of("front_page"),
    benchmark:
        benchmark_of("front_page")
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs("front_page"),
    params:
        config=dict(config),
        titles=STUDIES,
        code=code("front_page"),
    script:
        "../../scripts/front_page.py"


rule reported_prints:
    """Reduce the first prints' overviews for the report."""
    input:
        lambda wildcards: files_of(usable()[:MOST_OVERVIEWS], OVERVIEW),
    output:
        report(
            directory(REPORTED_PRINTS),
            patterns=["{print}.jpg"],
            caption="../../report/captions/overview.rst",
            category="The first prints",
            labels={"print": "{print}"},
        ),
    log:
        log_of("reported_prints"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("reported_prints"),
    script:
        "../../scripts/reported_prints.py"


# A user's own `--report` of some other target has no front page to include.
if Path(rules.front_page.output.page).exists():

    report: "../../report/workflow.rst"


rule report:
    """Have Snakemake bundle the results, with their captions and provenance, into report.html."""
    input:
        contents=report_contents,
        page=rules.front_page.output.page,
        config=rules.front_page.output.config,
        style=HOME / "report" / "style.css",
    output:
        REPORT,
    log:
        log_of("report"),
    benchmark:
        benchmark_of("report")
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs("report"),
    params:
        snakefile=str(HOME.parent / "Snakefile"),
        left_out=sorted(OF_ONE_PRINT) if len(KEYS) > MOST_TIMED_PRINTS else [],
        captions=lambda wildcards: [
            file.read_text() for file in sorted((HOME / "report").rglob("*.rst"))
        ],
        code=code("report"),
    script:
        "../../scripts/report.py"
