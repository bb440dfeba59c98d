"""Canal blocking against a reference level: its lines, its benefit, its cost and its errors."""
