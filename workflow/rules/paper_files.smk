# Where the paper's figures find their prints and their control.

MOST_CANDIDATES = 20
"""For Figure 1, which so need not wait for all of a large cohort."""


def of_candidates(*patterns):
    """An input function for the files of the prints among which Figure 1 chooses."""
    if SHOWN is not None:
        return of_shown(*patterns)
    return lambda wildcards: files_of(usable()[:MOST_CANDIDATES], *patterns)


def null_table(name):
    """The all-random prints' counterpart of `table(name)`."""
    return f"{OUT}/all_random/{name}.csv"
