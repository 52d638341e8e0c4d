"""The claims with their verdicts: gathered, examined, and written as text, data and pages."""
