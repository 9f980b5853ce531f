"""The examples of the guide and of the package's README."""

import doctest
from pathlib import Path

import pytest

import arcwise

PACKAGE = Path(__file__).parents[1]
GUIDE = PACKAGE.parents[1] / "docs" / "python.md"


@pytest.mark.parametrize("page", [GUIDE, PACKAGE / "README.md"])
def test_the_examples_run(page):
    # The end of a block would otherwise be read as output.
    text = page.read_text(encoding="utf-8").replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert tried > 0
    assert failed == 0


def test_the_guide_names_every_function():
    text = GUIDE.read_text(encoding="utf-8")
    assert [name for name in arcwise.__all__ if name[0].islower() and f"`{name}`" not in text] == []
