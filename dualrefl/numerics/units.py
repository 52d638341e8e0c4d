"""The constants that turn frequencies into lengths, and lengths into one another."""

SPEED_OF_LIGHT = 299_792_458.0
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}
