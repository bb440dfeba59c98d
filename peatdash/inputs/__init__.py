"""In: scenarios, strata, blocks, hotspots and map layers, from a user's files."""
