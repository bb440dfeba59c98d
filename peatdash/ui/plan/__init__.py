"""The plan for a budget, on the Canal blocking page."""
