"""What follows from the laws of geometrical optics, and the checks of a user's own laws."""
