"""A class that presses Check in the same instant."""

from __future__ import annotations

import http.client
import json
import math
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from marking import CLASS_PROBLEM, class_statements, submission
from measuring import ROOT, Rows, Settings, verdict

STUDENTS, LINES = 30, 10
ENDLESS = "(a + b + c + d + f + g)^22 (a + 2b + c + d + f + g)^22 = 1\n" * 60


class Student:
    """A browser with a cookie of its own. All are at one address."""

    def __init__(self, address: str) -> None:
        self.link = http.client.HTTPConnection(address)
        self.link.request("GET", "/")
        page = self.link.getresponse()
        page.read()
        self.headers = {
            "Cookie": page.headers["Set-Cookie"].split(";")[0],
            "Content-Type": "application/json",
        }

    def check(self, work: str) -> Any:
        self.link.close()  # as after a minute of typing
        self.link.request("POST", "/api/check", json.dumps({"parts": ["", "", work]}), self.headers)
        return json.load(self.link.getresponse())


def _round(students: list[Student], first: int) -> list[float]:
    """The seconds that each waits. Each has ten lines on pole placement, and two in three have slips."""
    statements = [x for x in class_statements() if x[0] == "c"][:LINES]
    works = [submission(statements, first + i).partition("\n")[2] for i in range(len(students))]
    start = threading.Barrier(len(students))

    def wait_of(i: int) -> float:
        start.wait()
        began = time.perf_counter()
        answer = students[i].check(works[i])
        seconds = time.perf_counter() - began
        verdicts = [x["verdict"] for x in answer["parts"][2]["lines"]] if "parts" in answer else []
        if (
            len(verdicts) != LINES
            or "unchecked" in verdicts
            or ("wrong" in verdicts) != bool((first + i) % 3)
        ):
            raise SystemExit(f"submission {first + i} was misjudged: {answer}")
        return seconds

    with ThreadPoolExecutor(len(students)) as threads:
        return list(threads.map(wait_of, range(len(students))))


def _row(case: str, waits: list[float]) -> tuple[str, ...]:
    median, most = (sorted(waits)[math.ceil(share * len(waits)) - 1] for share in (0.5, 0.95))
    return case, f"{median:.3f} s", f"{most:.3f} s", verdict(most < 1)


def class_at_once(settings: Settings) -> Rows:
    """30 students who each send ten lines to `serve` in the same instant"""
    yield "case", "median", "95th percentile", "under 1 s"
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "problem.yaml")
        problem.write_text(CLASS_PROBLEM, "utf-8")
        command = [sys.executable, "-m", "exactctl", "serve", str(problem), "--port", "0"]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                address = urlsplit(server.stdout.readline().split()[-1]).netloc
                students = [Student(address) for _ in range(STUDENTS)]
                yield _row("the first checks after the start", _round(students, 0))
                later = [x for n in range(settings.runs) for x in _round(students, STUDENTS * (n + 1))]
                yield _row("later checks", later)
                endless = Student(address)
                endless.link.request(
                    "POST", "/api/check", json.dumps({"parts": [ENDLESS, "", ""]}), endless.headers
                )
                time.sleep(1)
                yield _row("beside an endless submission", _round(students, 3000))
            finally:
                server.terminate()
