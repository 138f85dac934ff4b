"""Talks to dambreak on streams that the user's code cannot reach."""

from __future__ import annotations

import json
import os
import sys
from typing import Any, BinaryIO, Callable

from dambreak_loading import SetupError


def line(text: str) -> bytes:
    return b"dambreak: " + text.replace("\n", "\\n").encode(errors="replace") + b"\n"


def run(converse: Callable[[dict[str, Any], BinaryIO, BinaryIO], None]) -> None:
    # The solver must not reach the protocol's streams: it prints to stderr, and reads nothing.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    job = json.loads(sys.argv[-1])
    del sys.argv[1:]
    try:
        converse(job, requests, replies)
    except SetupError as error:
        replies.write(line(f"fatal {error}"))
        replies.flush()
