"""Approximation, integration and root finding. Nothing here knows any optics."""
