"""Chapters 3 and 5 and Appendix II: the subreflector's edge field, and its correction."""
