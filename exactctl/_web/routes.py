"""What each route reads and answers. The methods of a site run in threads, and wait there for workers."""

from __future__ import annotations

import json
import logging
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

from anyio import CapacityLimiter, to_thread
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from .._base.errors import Fault, InputError, Unfinished, no_such
from .._catalog import SOLVE_DETAILS
from .._jobs.keys import Key
from .._jobs.online import pages, solving, work
from .._jobs.online.course import Course, Version
from .._jobs.online.service import Service, solve_posted
from .._syntax.files import plain_text
from .guards import ALL_AT_ONCE, FILE_BYTES, JSON_BYTES, Door, Refusal, body_of

Answer = Callable[[Request, bytes], Response]
_JSON, _FILE = "application/json", "application/octet-stream"
_DOWNLOADS = ("pdf", "latex", "markdown")
_KINDS = {str: "text", bool: "true or false", int: "a whole number", list: "a list", dict: "a map"}
_STATIC = Path(__file__).with_name("static")


class Site:
    """What the open site and that of a class share."""

    key: Key | None = None  # that its workers keep at hand

    def __init__(self, service: Service) -> None:
        self.service, self._door, self._threads = service, Door(), CapacityLimiter(ALL_AT_ONCE)
        self._style = pages.style_sheet(service)

    def routes(self) -> list[BaseRoute]:
        return [
            Route("/api/typeset", self._job(self.typeset), methods=["POST"]),
            Route("/api/read", self._job(self.read, _FILE, FILE_BYTES), methods=["POST"]),
            Route("/static/serve.css", _fixed(self._style, "text/css")),
            Mount("/static/katex", StaticFiles(directory=pages.KATEX)),
            Mount("/static", StaticFiles(directory=_STATIC)),
        ]

    def typeset(self, request: Request, body: bytes) -> Response:
        return JSONResponse(work.typeset(self.service, _fields(body, work="")["work"]))

    def read(self, request: Request, body: bytes) -> Response:
        found = work.read_file(self.service, request.query_params.get("name", ""), body)
        if len(json.dumps(found)) > JSON_BYTES:
            raise Refusal(413, f"its text is larger than the limit of {JSON_BYTES // 1000} kB")
        return JSONResponse(found)

    def _job(
        self, answer: Answer, media_type: str = _JSON, limit: int = JSON_BYTES
    ) -> Callable[[Request], Awaitable[Response]]:
        async def endpoint(request: Request) -> Response:
            try:
                with self._door.admitted(request):
                    body = await body_of(request, media_type, limit) if request.method == "POST" else b""
                    return await to_thread.run_sync(answer, request, body, limiter=self._threads)
            except Refusal as refusal:
                return refusal.response()
            except InputError as error:
                return JSONResponse({"errors": list(map(_placed, error._faults))}, 422)
            except Unfinished as error:
                return Refusal(422, str(error)).response()
            except Exception as error:  # its message is for the log alone, since it may hold an answer
                logging.getLogger("uvicorn.error").error("a fault in exactctl: %r", error)
                return Refusal(500, f"a fault in exactctl ({type(error).__name__})").response()

        return endpoint


class OpenSite(Site):
    """Check and Solve, for any problem that a visitor brings."""

    def routes(self) -> list[BaseRoute]:
        found = pages.open_pages(self.service)
        return [
            Route("/", _fixed(found["check"], "text/html")),
            Route("/solve", _fixed(found["solve"], "text/html")),
            Route("/api/check", self._job(self.check), methods=["POST"]),
            Route("/api/solve", self._job(self.solve), methods=["POST"]),
            *super().routes(),
        ]

    def check(self, request: Request, body: bytes) -> Response:
        asked = _fields(body, work="", problem="", hints=False)
        key = Key.of(solve_posted(self.service, asked["problem"])) if asked["problem"].strip() else None
        return JSONResponse(work.check(self.service, asked["work"], key, hints=asked["hints"]))

    def solve(self, request: Request, body: bytes) -> Response:
        asked = _fields(body, problem="", task="", inputs={}, detail="full", format="html")
        detail, format = (
            _one_of(asked, "detail", SOLVE_DETAILS),
            _one_of(asked, "format", ("html", *_DOWNLOADS)),
        )
        if asked["task"]:
            solved = solving.solve_task(self.service, asked["task"], asked["inputs"])
        else:
            solved = solve_posted(self.service, asked["problem"])
        if format == "html":
            return JSONResponse(solving.pages(self.service, solved, detail))
        name, content = solving.download(self.service, solved, detail, format)
        return Response(
            content, headers={"Content-Disposition": f'attachment; filename="{name}"'}, media_type=_FILE
        )


class ClassSite(Site):
    """One homework. It has no route that solves, or that takes a problem."""

    def __init__(self, course: Course) -> None:
        super().__init__(course.service)
        self.course, self.key = course, course.version(1).key

    def routes(self) -> list[BaseRoute]:
        # Those who open the page have no cookie yet, and would all count as their one address.
        return [
            Route("/", self.page),
            Route("/api/check", self._job(self.check), methods=["POST"]),
            *super().routes(),
        ]

    def page(self, request: Request) -> Response:
        number = request.query_params.get("version", "1")
        try:
            return HTMLResponse(
                self._version(int(number) if number.isdecimal() and len(number) < 9 else 0).page
            )
        except Refusal as refusal:
            return refusal.response()

    def check(self, request: Request, body: bytes) -> Response:
        asked = _fields(body, version=1, problem=1, parts=[])
        version, problem = self._version(asked["version"]), asked["problem"] - 1
        if not 0 <= problem < len(version.sizes):
            raise Refusal(404, "there is no such problem")
        if len(asked["parts"]) != version.sizes[problem]:
            raise Refusal(400, f"'parts' must hold a text for each of the {version.sizes[problem]} parts")
        solutions = self.course.solutions
        return JSONResponse(
            work.check_boxes(self.service, version.key, problem, asked["parts"], solutions=solutions)
        )

    def _version(self, number: int) -> Version:
        if not 1 <= number <= len(self.course.files):
            raise Refusal(404, "there is no such version")
        try:
            return self.course.version(number)
        except (InputError, Unfinished) as error:  # its message may hold an answer
            logging.getLogger("uvicorn.error").error("version %d: %s", number, error)
            raise Refusal(500, "this version could not be set; try another one") from None


def _fixed(content: str, media_type: str) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        return Response(content, media_type=media_type)

    return endpoint


def _fields(body: bytes, **defaults: Any) -> dict[str, Any]:
    """A JSON object with the keys and the types of the defaults. Its lists and maps hold only text."""
    try:
        found = json.loads(body)
    except (ValueError, RecursionError):
        raise Refusal(400, "this is not JSON") from None
    if not isinstance(found, dict):
        raise Refusal(400, "send a JSON object")
    for name, value in found.items():
        if name not in defaults:
            raise Refusal(400, no_such("field", _text(name)[:40], defaults))
        if type(value) is not type(defaults[name]):
            raise Refusal(400, f"'{name}' must be {_KINDS[type(defaults[name])]}")
        if isinstance(value, dict):
            found[name] = {_text(key): _text(x) for key, x in value.items()}
        elif isinstance(value, list):
            found[name] = list(map(_text, value))
        elif isinstance(value, str):
            found[name] = _text(value)
    return defaults | found


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise Refusal(400, "a list or a map must hold only text")
    return plain_text(value.encode(errors="replace").decode().replace("\0", " "))


def _one_of(asked: dict[str, Any], name: str, known: tuple[str, ...]) -> str:
    if asked[name] not in known:
        raise Refusal(400, no_such(name, asked[name][:40], known))
    return asked[name]


def _placed(fault: Fault) -> dict[str, Any]:
    """`field` is "problem", or the name of an input."""
    field, _, column = fault.place.source.partition(", column ")
    place = {
        "field": field,
        "line": fault.place.line,
        "column": int(column) if column.isdecimal() else fault.place.column,
    }
    return {"message": fault.message} | {name: x for name, x in place.items() if x}
