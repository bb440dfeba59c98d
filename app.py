"""The dashboard: `streamlit run app.py`."""

from peatdash.ui.shell import main

main()
