"""The ``dualrefl`` command."""
