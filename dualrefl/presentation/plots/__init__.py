"""Pictures. Only this package imports Matplotlib, and it never touches pyplot's global state."""
