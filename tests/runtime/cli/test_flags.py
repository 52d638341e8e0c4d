"""The library names arguments, and the command line names its flags."""

import pytest

from dualrefl.cli.flags import OPTIONS, with_flags


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (
            'use `method="go"`, or raise `memory_limit_gb`',
            "use --method go, or raise --memory-limit-gb",
        ),
        ("`near_field=False` or `near_field=True`", "--far-field or --near-field"),
        ("`blockage=False`, `reflectors`, `site`", "--no-blockage, --profile, --elevation-deg"),
        ('`formats="rsf"`', "--format rsf"),
        ("`overrides={'a.b': 1.5, 'c': None}`", "--set a.b=1.5 --set c="),
        ("use `optimize` or `optics=None`", "use `optimize` or `optics=None`"),
    ],
)
def test_arguments_become_flags(message, shown):
    OPTIONS.set({"method", "memory_limit_gb", "near_field"})
    assert with_flags(message) == shown
