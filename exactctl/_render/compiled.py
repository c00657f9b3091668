"""Where Jinja keeps the code of templates, since compiling one takes far longer than rendering it."""

from __future__ import annotations

import marshal
from contextlib import suppress
from hashlib import sha256
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from types import CodeType

import jinja2
from jinja2.bccache import Bucket

_HERE = Path(__file__).parent


class InMemory(jinja2.BytecodeCache):
    """For a course's own layouts."""

    def __init__(self) -> None:
        self.code: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self.code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.code[bucket.key, bucket.checksum] = bucket.code


class BesideBytecode(InMemory):
    """For the default templates: also in the package's `__pycache__`, if it has one that can be written."""

    def __init__(self, kind: str) -> None:
        super().__init__()
        self.kind = kind
        self.edition = (
            f"{MAGIC_NUMBER.hex()} {jinja2.__version__} {(_HERE / 'templates.py').stat().st_mtime_ns} "
        )

    def get_source_checksum(self, source: str) -> str:
        """The code also depends on Python, on Jinja, and on the options of the environment."""
        return super().get_source_checksum(self.edition + source)

    def load_bytecode(self, bucket: Bucket) -> None:
        super().load_bytecode(bucket)
        if bucket.code is None:
            with suppress(OSError):
                digest, _, code = self._file(bucket).read_bytes().partition(b"\n")
                if digest == _digest(bucket, code):
                    bucket.code = marshal.loads(code)  # Jinja's own reader takes it a few bytes at a time
            super().dump_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        super().dump_bytecode(bucket)
        code = marshal.dumps(bucket.code)
        with suppress(OSError):
            self._file(bucket).write_bytes(_digest(bucket, code) + b"\n" + code)

    def _file(self, bucket: Bucket) -> Path:
        return _HERE / "__pycache__" / f"{self.kind}-{bucket.key}.jinja"


def _digest(bucket: Bucket, code: bytes) -> bytes:
    """A file that is damaged, half written or made from another source must not be run."""
    return sha256(bucket.checksum.encode() + code).hexdigest().encode()
