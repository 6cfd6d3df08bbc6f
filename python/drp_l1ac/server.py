import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import threading
import weakref
from collections import deque
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from subprocess import PIPE
from typing import IO, Any, TypeVar, cast
from urllib.parse import urlparse
from urllib.request import url2pathname

from .encode import encode
from .exceptions import InputError, ServerError, exception_of

MAIN = "dist/cli/main.js"
SECONDS_TO_END = 2

Self = TypeVar("Self", bound="Closing")


class Closing:
    def close(self) -> None:
        raise NotImplementedError

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _packages() -> Iterator[Path]:
    """Where the npm package may be: around this file, where pip copied it from, or in the present project."""
    yield Path(__file__).resolve().parent.parent.parent
    with contextlib.suppress(metadata.PackageNotFoundError, KeyError):
        source = json.loads(metadata.distribution("drp-l1ac").read_text("direct_url.json") or "{}")["url"]
        yield Path(url2pathname(urlparse(source).path)).parent
    for folder in (Path.cwd(), *Path.cwd().parents):
        yield folder / "node_modules/drp-l1ac"


def _find_command() -> list[str]:
    main = next((package / MAIN for package in _packages() if (package / MAIN).is_file()), None)
    program = shutil.which("node" if main else "drp")
    if program:
        return [program, str(main), "serve"] if main else [program, "serve"]
    missing = "Node.js is not on the PATH" if main else "The npm package drp-l1ac was not found"
    raise ServerError(f"{missing}. Install it, or pass the command to Server([...]).")


def _end(process: "subprocess.Popen[bytes]", arrays: IO[bytes] | None, owner: int) -> None:
    if os.getpid() != owner:
        return
    for pipe in (process.stdin, process.stdout, arrays):
        with contextlib.suppress(OSError):
            if pipe:
                pipe.close()
    try:
        process.wait(SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Server(Closing):
    """One `drp serve` process. It answers one call at a time, so give each thread its own to plan in parallel."""

    _shared: "Server | None" = None
    _sharing = threading.Lock()

    def __init__(self, command: Sequence[str] | None = None) -> None:
        arguments = list(command or _find_command())
        # A file without a name carries arrays faster than base64 does. A caller's own command may not pass it on.
        arrays = tempfile.TemporaryFile() if not command and os.path.isdir("/dev/fd") else None
        self._arrays = arrays.fileno() if arrays else None
        files = [] if self._arrays is None else [self._arrays]
        arguments += [f"--arrays=/dev/fd/{file}" for file in files]
        try:
            # In a session of its own, the server and its planners outlive a Ctrl-C in a notebook.
            process = subprocess.Popen(arguments, stdin=PIPE, stdout=PIPE, pass_fds=files, start_new_session=True)
        except OSError as error:
            raise ServerError(f"{arguments[0]} could not be started: {error}") from error
        self._process, self._owner = process, os.getpid()
        self._calls, self._answers = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        self._end = weakref.finalize(self, _end, process, arrays, self._owner)
        self._lock = threading.Lock()
        self._last_id = 0
        self._was_interrupted = False
        self._dropped: deque[dict[str, int]] = deque()

    @classmethod
    def shared(cls) -> "Server":
        """The server of every object that is given none. Each process has its own."""
        with cls._sharing:
            if Server._shared is None or not Server._shared.is_open:
                Server._shared = Server()
            return Server._shared

    @property
    def is_open(self) -> bool:
        return os.getpid() == self._owner and self._end.alive and self._process.poll() is None

    def close(self) -> None:
        self._end()

    def call(self, method: str, params: dict[str, Any] | None = None) -> Any:
        """The result of any method of `drp serve`."""
        if os.getpid() != self._owner:
            raise ServerError("This object was made in another process. Make it anew in this one.")
        with self._lock:
            if self._was_interrupted:
                self._catch_up()
            while self._dropped:
                self._exchange("dispose", self._dropped.popleft())
            answer = self._exchange(method, params or {})
        if "error" in answer:
            raise exception_of(answer["error"])
        return answer["result"]

    def _handle_of(self, value: Any) -> int:
        if not isinstance(value, Remote):
            raise InputError("params", f"a {type(value).__name__}", "numbers, text, lists, dicts or arrays")
        if value.server is not self:
            raise InputError("params", f"a {type(value).__name__} of another server", "one of the same server")
        return value.handle

    def _exchange(self, method: str, params: dict[str, Any]) -> Any:
        self._last_id += 1
        message = {"jsonrpc": "2.0", "id": self._last_id, "method": method, "params": params}
        line = encode(message, self._handle_of, self._arrays)
        self._was_interrupted = True
        self._write(line)
        answer = self._read()
        self._was_interrupted = False
        return json.loads(answer)

    def _catch_up(self) -> None:
        """Ends a line that was cut short, and skips the answers that nobody waited for."""
        self._last_id += 1
        self._write(b'\n{"jsonrpc":"2.0","id":%d,"method":"version"}\n' % self._last_id)
        while b'"id":%d,' % self._last_id not in self._read():
            pass
        self._was_interrupted = False

    def _write(self, line: bytes) -> None:
        try:
            self._calls.write(line)
            self._calls.flush()
        except (BrokenPipeError, ValueError) as error:
            raise self._ended() from error

    def _read(self) -> bytes:
        line = self._answers.readline()
        if not line.endswith(b"\n"):
            raise self._ended()
        return line

    def _ended(self) -> ServerError:
        self.close()
        return ServerError(f"The server has ended, with exit code {self._process.returncode}.")


class Remote(Closing):
    """An object that lives in a server. It is freed by `close`, or when nothing refers to it any more."""

    def __init__(self, method: str, params: dict[str, Any], server: Server | None) -> None:
        self.server = server or Server.shared()
        self._name: dict[str, int] = self.server.call(method, params)
        self.handle: int = next(iter(self._name.values()))
        # The collector may run in the middle of a call, so it only leaves a note for the next one.
        self._drop = weakref.finalize(self, self.server._dropped.append, self._name)

    def __reduce__(self) -> str:
        raise TypeError(f"A {type(self).__name__} lives in its server, and cannot be copied. Make another.")

    def _call(self, method: str, **params: Any) -> Any:
        return self.server.call(method, self._name | params)

    def close(self) -> None:
        if self._drop.detach() and self.server.is_open:
            self._call("dispose")
