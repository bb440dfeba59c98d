"""Land-use change: pathways of dated events, and carbon budgets."""
