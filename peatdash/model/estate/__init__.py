"""A plantation estate, block by block."""
