"""Results as sentences, charts and tables, for the pages and the command line alike."""
