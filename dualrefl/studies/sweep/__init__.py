"""Many designs at once: a grid over a design's numeric keys, with a row of figures for each."""
