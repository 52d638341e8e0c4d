"""Surfaces and patterns in the formats of other programs and of the workshop."""
