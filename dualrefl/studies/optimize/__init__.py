"""Reshape the reflectors for the gain that waves, not rays, will give."""
