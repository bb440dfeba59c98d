"""A plan: which canals to block for a budget, with how many dams, and where."""
