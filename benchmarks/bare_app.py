"""The least that a Streamlit app can be: the yardstick for the dashboard's speed."""

import streamlit as st

st.write(st.slider("Lever", 0, 100, 10))
