"""Canal blocking as sentences, charts and tables."""
