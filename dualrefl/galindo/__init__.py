"""What belongs to Galindo's report: its edge field, its correction and its figures."""
