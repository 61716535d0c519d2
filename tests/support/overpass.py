"""A stand-in for an Overpass server, on this computer."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs


@contextmanager
def overpass(answer, status=200, tls=None):
    """Its address, and the list of the queries that it gets."""
    queries = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            queries.extend(parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["data"])
            self.send_response(status)
            self.end_headers()
            self.wfile.write(answer)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}/api/interpreter", queries
        finally:
            server.shutdown()
