"""The dashboard: `streamlit run app.py`.

Streamlit imports this file once to set up its server, and then runs it as `__main__` for each
visit and each move of a lever.
"""

import streamlit as st

if __name__ == "__main__":
    from peatdash.ui.shell import main

    main()
else:
    from peatdash.ui.server import cookie, startup

    app = st.App(__file__, lifespan=startup.lifespan, middleware=[cookie.MIDDLEWARE])
