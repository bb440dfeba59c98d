from peatdash.ui import shell

shell.enter()
