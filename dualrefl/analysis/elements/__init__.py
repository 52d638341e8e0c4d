"""Fields as sums over elements of current in space. Lengths here are in radians."""
