"""The Streamlit app. It shows and edits; the engine computes."""

from engine.reports import palette  # pages and reports share their colours

__all__ = ["palette"]
