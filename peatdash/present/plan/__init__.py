"""A plan as a headline, a list, a curve and a map."""
