"""The report's statements as printed, kept apart from the laws as things to prove against.

The ledger finds every module here, at any depth, that has a list named ``claims``.
"""
