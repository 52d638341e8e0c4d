"""An antenna as it stands, however its surfaces were found."""
