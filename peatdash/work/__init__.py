"""One visitor's work as a single value: its actions, undo, files, links and saving."""
