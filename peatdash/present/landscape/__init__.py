"""A user's landscape as tables and a map."""
