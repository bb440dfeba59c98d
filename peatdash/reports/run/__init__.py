"""What `peatdash run` prints, as JSON, CSV and text."""
