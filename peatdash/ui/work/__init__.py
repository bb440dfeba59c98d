"""A visitor's work in the browser: holding, keeping and sharing it."""
