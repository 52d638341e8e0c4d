"""The ``dualrefl`` command.

A command imports the presentation only after its work, so that neither ``--help`` nor a refusal
waits for Matplotlib.
"""
