"""Levers, charts, maps and state. With the pages, this is the only code that imports Streamlit."""
