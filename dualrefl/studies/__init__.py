"""Many designs for one question: sweeps, optimisation, and random trials of a law."""
