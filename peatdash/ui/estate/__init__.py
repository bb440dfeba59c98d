"""The Plantation check page."""
