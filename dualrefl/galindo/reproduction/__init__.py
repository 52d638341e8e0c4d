"""The tables and figures of Galindo's report, recomputed and set beside what it says of them."""
