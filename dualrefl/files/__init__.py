"""Writing results: CSV and JSON text, and folders that are never left half written."""
