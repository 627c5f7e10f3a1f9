import pytest

from miseal.workflow.source_digest import source_digest

PLAIN = "LIMIT = 3\n\ndef double(x):\n    return 2 * x\n"
DOCUMENTED = '''"""A module.

from miseal.base.seeds import stream
"""
LIMIT = 3  # A remark.
"""A constant."""

def double(x):
    """A function."""
    return 2 * x
'''


def test_docstrings_and_comments_do_not_count(saved):
    assert source_digest(saved("a.py", PLAIN)) == source_digest(saved("b.py", DOCUMENTED))


@pytest.mark.parametrize("change", [("3", "4"), ("2 * x", "'2 * x'"), ("LIMIT", "BOUND")])
def test_code_counts(saved, change):
    changed = PLAIN.replace(*change)
    assert source_digest(saved("a.py", PLAIN)) != source_digest(saved("b.py", changed))
