"""The plantation check as sentences, charts and tables."""
