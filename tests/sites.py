"""Servers on the loopback, for the tests of `serve`. As a script, it tries the installed command."""

import http.client
import json
import secrets
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import uvicorn

from exactctl._web.server import Settings, application, configured, listening

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


class Visitor:
    """Each has a cookie of its own."""

    def __init__(self, address):
        self.address, self.cookie = address, f"exactctl={secrets.token_hex(16)}"

    def request(self, method, path, body=None, **headers):
        link = http.client.HTTPConnection(self.address)
        try:
            sent = {name.replace("_", "-"): value for name, value in headers.items()}
            link.request(
                method, path, body, {"cookie": self.cookie, "content-type": "application/json"} | sent
            )
            response = link.getresponse()
            return response.status, response.read().decode("utf-8", "surrogateescape"), response.headers
        finally:
            link.close()

    def get(self, path, **headers):
        return self.request("GET", path, **headers)[:2]

    def post(self, route, headers=None, **fields):
        status, text, _ = self.request("POST", f"/api/{route}", json.dumps(fields), **headers or {})
        return status, json.loads(text)


@contextmanager
def serving(**settings):
    """The address of a server in a thread, which shares this process's workers."""
    with listening("127.0.0.1", 0) as door:
        server = uvicorn.Server(configured(application(Settings(**settings), "127.0.0.1")))
        thread = threading.Thread(target=server.run, args=([door],))
        thread.start()
        try:
            yield f"127.0.0.1:{door.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


def try_command():
    command = [sys.executable, "-m", "exactctl", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            visitor = Visitor(server.stdout.readline().split("/")[2])
            for path in ("/", "/static/serve.css", "/static/check.js", "/static/katex/katex.min.js"):
                assert visitor.get(path)[0] == 200, path
            assert "Homework 4" in visitor.get("/solve")[1]
            print(visitor.post("check", work="2 + 2 = 5")[1]["summary"])
        finally:
            server.terminate()


if __name__ == "__main__":
    try_command()
