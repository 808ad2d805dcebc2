"""Reports of long work, and the bar that shows them."""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

QUIET_SECONDS = 1.0


class Progress(NamedTuple):
    """How far a task has come. `total` is 0 where it is unknown."""

    task: str
    done: int
    total: int
    steps: int
    seconds: float


Watcher: TypeAlias = bool | Callable[[Progress], object] | None


def is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Bar:
    """Appears on standard error once a task has proved long, and leaves nothing behind."""

    def __init__(self) -> None:
        self._bar: Any = None

    def __call__(self, progress: Progress) -> None:
        if self._bar is not None and self._bar.desc != progress.task:
            self.close()
        if self._bar is not None:
            self._bar.update(progress.done - self._bar.n)
        elif progress.seconds >= QUIET_SECONDS:
            from tqdm import tqdm

            self._bar = tqdm(
                desc=progress.task,
                initial=progress.done,
                total=progress.total or None,
                unit="",
                unit_scale=True,
                miniters=0,
                leave=False,
            )

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
