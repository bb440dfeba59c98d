import sys

from peatdash.cli import main

sys.exit(main())
