"""The Field data page."""
