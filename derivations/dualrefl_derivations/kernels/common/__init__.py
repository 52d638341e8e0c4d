"""What several generated modules share. Nothing here is a module of its own."""
