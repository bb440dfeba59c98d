"""What surveys of trees, dead wood and litter share: columns, places, caveats and a mean."""
