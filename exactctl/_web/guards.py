"""Whose requests are taken, how many, and how large."""

from __future__ import annotations

import asyncio
import ipaddress
import re
import secrets
import time
from collections import Counter, OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

JSON_BYTES, FILE_BYTES = 200_000, 5_000_000
AT_ONCE, ALL_AT_ONCE = 3, 200  # jobs of one visitor, and of all
BURST, A_SECOND = 60, 6  # requests of one visitor
VISITORS_AN_ADDRESS = 200  # a class may share one address, so that has the allowance of so many
_UPLOAD_SECONDS = 60
_REMEMBERED = 10_000
_COOKIE = "exactctl"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; object-src 'none'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


@dataclass
class Refusal(Exception):
    status: int
    message: str

    def response(self) -> Response:
        again = {"Retry-After": "2"} if self.status in (429, 503) else None
        return JSONResponse({"errors": [{"message": self.message}]}, self.status, again)


def _is_address(name: str) -> bool:
    """No other site can pass for a bare address."""
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _name_in(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""


class OwnSiteOnly:
    """Refuses what another site makes a browser ask, also by pointing a name of its own at this machine.

    `names` are the host names that are taken. Those in `proxied` may differ from the Host that is passed on.
    """

    def __init__(self, app: ASGIApp, names: set[str], proxied: set[str]) -> None:
        self.app, self.names, self.proxied = app, names | proxied, proxied

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        request = Request(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if not _cookie_of(request):
                    cookie = f"{_COOKIE}={secrets.token_hex(16)}; HttpOnly; SameSite=Lax; Path=/"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        refusal = self._refusal(request)
        await (refusal.response() if refusal else self.app)(scope, receive, send_with_headers)

    def _refusal(self, request: Request) -> Refusal | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        name = _name_in(f"//{host}")
        if name not in self.names and not _is_address(name):
            return Refusal(421, "this server does not go by that name; it can be given more with --name")
        is_link = request.method == "GET" and request.headers.get("sec-fetch-dest") == "document"
        is_foreign = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if origin is not None and origin.partition("://")[2] != host and _name_in(origin) not in self.proxied:
            is_foreign = True
        return Refusal(403, "requests from other sites are not taken") if is_foreign and not is_link else None


def _cookie_of(request: Request) -> str:
    cookie = request.cookies.get(_COOKIE, "")
    return cookie if re.fullmatch("[0-9a-f]{32}", cookie) else ""


class Buckets:
    """A token bucket for each name. Those not seen for the longest are forgotten."""

    def __init__(self, burst: float, a_second: float) -> None:
        self.burst, self.a_second = burst, a_second
        self.levels: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def take(self, name: str, now: float) -> bool:
        level, then = self.levels.pop(name, (self.burst, now))
        level = min(self.burst, level + (now - then) * self.a_second)
        self.levels[name] = (level - 1 if level >= 1 else level), now
        if len(self.levels) > _REMEMBERED:
            self.levels.popitem(last=False)
        return level >= 1


class Door:
    """Admits jobs. A visitor is a browser, known by its cookie, or else an address. For one thread only."""

    def __init__(self) -> None:
        self.visitors = Buckets(BURST, A_SECOND)
        self.addresses = Buckets(BURST * VISITORS_AN_ADDRESS, A_SECOND * VISITORS_AN_ADDRESS)
        self.inside = Counter[str]()

    @contextmanager
    def admitted(self, request: Request) -> Iterator[None]:
        address, now = request.client.host if request.client else "", time.monotonic()
        visitor = _cookie_of(request) or address
        if not (self.visitors.take(visitor, now) and self.addresses.take(address, now)):
            raise Refusal(429, "too many requests; wait a few seconds")
        if self.inside[visitor] >= AT_ONCE:
            raise Refusal(429, "your earlier requests are still being worked on; wait for them")
        if self.inside.total() >= ALL_AT_ONCE:
            raise Refusal(503, "the server is busy; try again in a few seconds")
        self.inside[visitor] += 1
        try:
            yield
        finally:
            self.inside -= Counter([visitor])


async def body_of(request: Request, media_type: str, limit: int) -> bytes:
    """No form on another site can send either of the media types that are taken."""
    if request.headers.get("content-type", "").partition(";")[0].strip() != media_type:
        raise Refusal(415, f"send {media_type}")
    body = bytearray()
    try:
        async with asyncio.timeout(_UPLOAD_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    size = f"{limit // 10**6} MB" if limit >= 10**6 else f"{limit // 1000} kB"
                    raise Refusal(413, f"this is larger than the limit of {size}")
    except (TimeoutError, ClientDisconnect):
        raise Refusal(408, f"this did not arrive within {_UPLOAD_SECONDS} s") from None
    return bytes(body)
