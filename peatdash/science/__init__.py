"""Published equations. Depths are metres below the surface, positive down; carbon is in t C."""
