"""From Maxwell's equations to the fields of rings of current on a body of revolution."""
