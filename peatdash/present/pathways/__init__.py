"""Land-use change as sentences, charts and tables."""
