"""Derivations that only the claims need. No kernel is generated from them."""
