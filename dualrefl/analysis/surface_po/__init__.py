"""Physical optics on mirrors of any shape."""
