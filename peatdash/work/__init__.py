"""Keeping work: as a file, in a link, and on the server between visits."""
