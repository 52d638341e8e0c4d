"""Each package's results as rows for people, columns for files, and a command's whole outcome."""
