"""Starting the server, for this computer or for a room."""
