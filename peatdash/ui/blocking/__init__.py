"""The Canal blocking page."""
