"""What the maps show, for the browser and for paper alike."""
