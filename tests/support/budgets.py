"""How many examples a property test draws."""

from hypothesis import settings


def examples(count):
    """This many in the seeded profile, and as many times more as a deeper profile asks for."""
    depth = settings().max_examples // settings.get_profile("seeded").max_examples
    return settings(max_examples=count * depth)
