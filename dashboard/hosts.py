"""Which names the server answers to.

A web page can point its own name at this computer (DNS rebinding), and would then count as the dashboard's
own. Streamlit's `server.allowedHosts` guards only the WebSocket, not pages, uploads or downloads. And to
judge a foreign `Origin`, Streamlit asks the internet for this computer's address, so none may reach it.
"""

import socket
from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

REFUSAL = (
    "Wasteplan does not answer to this name, or to pages of other sites. "
    "If the name is yours, such as a proxy's, start Wasteplan with --allow-host and that name."
)


class HostCheck:
    """ASGI middleware for a server that listens on `address`, and that may also be called by `allowed`."""

    def __init__(self, app: ASGIApp, address: str, allowed: Iterable[str]) -> None:
        self._app, self._allowed = app, {_name_in(f"//{name}") for name in allowed} - {""}
        own = {"localhost", address}
        self._is_shared = not _is_loopback(address)
        if self._is_shared:
            short = socket.gethostname().partition(".")[0]
            own |= {short, f"{short}.local", socket.gethostname(), socket.getfqdn()}
        self._names = self._allowed | {name.lower().rstrip(".") for name in own}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif self._admits(Headers(scope=scope)):
            del MutableHeaders(scope=scope)["origin"]  # or Streamlit would judge it again
            await self._app(scope, receive, send)
        else:
            refusal = WebSocketClose() if scope["type"] == "websocket" else PlainTextResponse(REFUSAL, 403)
            await refusal(scope, receive, send)

    def _admits(self, headers: Headers) -> bool:
        host, origin = headers.get("host", ""), headers.get("origin")
        name = _name_in(f"//{host}")
        # An address cannot be rebound, and behind a router or in a container the server cannot know its own.
        if not (name in self._names or _is_loopback(name) or (self._is_shared and _as_address(name))):
            return False
        return origin in (None, f"http://{host}", f"https://{host}") or _name_in(origin) in self._allowed


def browser_host(address: str) -> str:
    """How a browser on this computer calls a server that listens there."""
    if (numeric := _as_address(address)) and numeric.is_unspecified:
        return "localhost"
    return f"[{address}]" if ":" in address else address


def _name_in(url: str | None) -> str:
    try:
        return (urlsplit(url or "").hostname or "").rstrip(".")
    except ValueError:
        return ""


def _as_address(name: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _as_address(name)
    return address.is_loopback if address else name == "localhost"
