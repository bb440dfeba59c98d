"""From a user's map layers to strata, and from results back to places."""
