"""What `make quick` keeps of a long seeded test."""

import pytest


def first_is_quick(values):
    """For `parametrize`. Each value's run asserts its own coverage, so the first stands alone."""
    first, *rest = values
    return [first, *(pytest.param(value, marks=pytest.mark.slow) for value in rest)]
