"""Starting the server, and keeping its workers loaded while it runs."""

from __future__ import annotations

import socket
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp

from .._base.errors import Place, Unfinished, bad_input
from .._base.limits import REQUEST_SECONDS
from .._jobs.online.course import Course
from .._jobs.online.service import Service, end_all_work
from .._jobs.online.work import keep_loaded
from .._jobs.requests import Text
from .guards import OwnSiteOnly, Refusal
from .routes import ClassSite, OpenSite, Site

_RELOAD_SECONDS = 2.0  # so soon is a worker that was stopped replaced
_EVERYWHERE = ("0.0.0.0", "::")
_BACKLOG = 1024


@dataclass(frozen=True)
class Settings:
    file: Path | None = None  # the homework of a class
    solutions: bool = False
    templates: Path | None = None
    seconds: float = REQUEST_SECONDS
    names: tuple[str, ...] = ()  # further host names


def application(settings: Settings, host: str) -> ASGIApp:
    """Raises InputError or Unfinished if the homework or the templates are at fault."""
    service = Service(settings.seconds, settings.templates)
    site: Site
    if settings.file:
        site = ClassSite(Course(service, Text.read(settings.file), solutions=settings.solutions))
    else:
        site = OpenSite(service)
    routes = site.routes()
    keep_loaded(service, site.key)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        ended = threading.Event()
        threading.Thread(target=_keep_loading, args=(site, ended), daemon=True).start()
        yield
        ended.set()

    own = socket.gethostname().lower()
    names = {"localhost", host.lower(), *((own, f"{own}.local") if host in _EVERYWHERE else ())}
    app = Starlette(routes=routes, lifespan=lifespan, exception_handlers={HTTPException: _no_route})
    return OwnSiteOnly(app, names, {name.lower() for name in settings.names})


def _keep_loading(site: Site, ended: threading.Event) -> None:
    while not ended.wait(_RELOAD_SECONDS):
        with suppress(Unfinished):  # the server is stopping
            keep_loaded(site.service, site.key)


async def _no_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    message = "there is no such page" if error.status_code == 404 else error.detail.lower()
    return Refusal(error.status_code, message).response()


def listening(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except (OSError, TypeError) as error:  # the second is a name that cannot be encoded
        reason = (getattr(error, "strerror", "") or str(error)).partition(" (while")[0].lower()
        advice = "choose another with --host or --port"
        raise bad_input(Place(), f"cannot listen on {host}, port {port}: {reason}; {advice}") from None


def configured(app: ASGIApp) -> uvicorn.Config:
    return uvicorn.Config(
        app, log_level="warning", ws="none", server_header=False, timeout_graceful_shutdown=3
    )


class _Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        end_all_work()
        await super().shutdown(sockets)


def run(settings: Settings, host: str, port: int, *, opens_browser: bool) -> None:
    """Until Ctrl-C. The first line that it prints ends in the address."""
    with listening(host, port) as door:
        server = _Server(configured(application(settings, host)))
        port = door.getsockname()[1]
        name = "localhost" if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
        print(f"exactctl is serving at http://{name}:{port}/")
        if host in _EVERYWHERE:
            print(f"Others reach it by this machine's address, or at http://{socket.gethostname()}:{port}/")
        print("Ctrl-C stops it.", flush=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(f"http://{name}:{port}/",), daemon=True).start()
        server.run([door])
