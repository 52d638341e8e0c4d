"""Each package's results as rows for people to read, and as columns of CSV files."""
