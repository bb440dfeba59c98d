"""The widgets, text and charts that every page is built from."""
