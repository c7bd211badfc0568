"""Stop a button's run, as Ctrl+C would in a terminal.

On Windows, Excel waits for Python and takes no click, so Python watches the Esc key. A Mac's Excel stays awake, and its
Cancel button leaves a mark in a file.
"""

import _thread
import ctypes
import signal
import sys
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from vigie_addin.live.host import Host
from vigie_workbook.language import Language, Text
from vigie_workbook.saving import replacing

CANCELLED = Text(
    "Cancelled. The earlier results are as they were.", "Calcul annulé. Les résultats précédents sont intacts."
)
_POLL_SECONDS = 0.03
_ESCAPE, _HELD = 0x1B, 0x8000


def cancel(host: Host, language: Language) -> None:
    with replacing(_mark_file(), language) as draft:
        draft.write_bytes(uuid.uuid4().bytes)


@contextmanager
def cancellable() -> Iterator[None]:
    """A request raises `KeyboardInterrupt` within the block, and never after it."""
    over, mark = threading.Event(), _mark()

    def watch() -> None:
        while not over.wait(_POLL_SECONDS):
            if _escape_held() or _mark() not in (mark, None):
                _thread.interrupt_main()
                return

    # A process started in the background, as xlwings does on a Mac, ignores the signal.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        over.set()
        watcher.join()
        signal.signal(signal.SIGINT, earlier)


def _mark_file() -> Path:
    return Path.home() / ".vigie-cancel"


def _mark() -> bytes | None:
    try:
        return _mark_file().read_bytes()
    except OSError:
        return None


def _escape_held() -> bool:
    """In Excel: the key may well be meant for another program."""
    if sys.platform == "win32":
        windows, name = ctypes.windll.user32, ctypes.create_unicode_buffer(16)
        windows.GetClassNameW(windows.GetForegroundWindow(), name, len(name))
        # Windows puts a ghost in front of a window that it finds busy.
        return name.value in ("XLMAIN", "Ghost") and bool(windows.GetAsyncKeyState(_ESCAPE) & _HELD)
    return False
