"""Long work yields the processor to the pages that people are waiting for."""

import os
import time
from contextlib import suppress
from pathlib import Path

NICENESS = 10


def run_in_background() -> None:
    """For the rest of this process, and the threads that it starts from now on."""
    with suppress(OSError):
        _lower(os.getpid())


def share_with(pid: int, parent: int | None) -> None:
    """If this process runs in the background, so does the database process that works for it."""
    with suppress(OSError):
        # Checking the parent keeps a number from another PID namespace from naming a stranger.
        if os.getpriority(os.PRIO_PROCESS, 0) >= NICENESS and _parent_of(pid) == parent:
            _lower(pid)


def _parent_of(pid: int) -> int:
    return int(Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[1])


def _lower(pid: int) -> None:
    os.setpriority(os.PRIO_PROCESS, pid, NICENESS)
    # Linux may share the processor among sessions first. A terminal's session is not ours to slow down.
    if os.getsid(pid) == pid:
        for _ in range(5):
            with suppress(BlockingIOError):  # it takes ten such changes a second, from all users together
                Path(f"/proc/{pid}/autogroup").write_text(str(NICENESS))
                return
            time.sleep(0.1)
