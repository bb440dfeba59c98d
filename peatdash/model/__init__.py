"""The scenario, and what is computed from it."""
