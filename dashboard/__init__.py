"""The Streamlit app. It shows and edits; the engine computes."""
