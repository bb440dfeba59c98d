"""The Land-use change page."""
