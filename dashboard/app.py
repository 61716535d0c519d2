"""The server that `streamlit run` starts: the pages, behind a check of the name that they are called by."""

import os
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
import typer
from starlette.middleware import Middleware

from dashboard.hosts import HostCheck, browser_host


@asynccontextmanager
async def _announce(_: st.App) -> AsyncIterator[None]:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host, port = browser_host(_address()), st.get_option("server.port")
    url = f"{scheme}://{host}:{port}/{st.get_option('server.baseUrlPath').strip('/')}"
    typer.echo(f"Wasteplan is at {url}\nCtrl-C stops it.")
    if not st.get_option("server.headless"):
        threading.Thread(target=typer.launch, args=(url,), name="browser", daemon=True).start()
    yield


def _address() -> str:
    return st.get_option("server.address") or "0.0.0.0"


app = st.App(
    Path(__file__).with_name("script.py"),
    lifespan=_announce,
    middleware=[Middleware(HostCheck, _address(), os.environ.get("WASTEPLAN_ALLOW_HOST", "").split())],
)
