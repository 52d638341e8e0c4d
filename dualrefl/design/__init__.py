"""What the user asks for: the design's keys, its file, and the patterns that it names."""
