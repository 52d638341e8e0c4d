"""What a feed radiates: models, and patterns fitted to measured or simulated files."""
