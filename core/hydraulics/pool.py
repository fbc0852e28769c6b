"""Engines on as many threads as cores."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from threading import Event
from typing import Generic, TypeVar

from ..feedback import Feedback
from .engine import AnyEngine

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Generic[AnyEngine]):
    """Engines are opened as they are needed. With ``threads`` 0 there is one a core."""

    def __init__(self, open_engine: Callable[[], AnyEngine], threads: int = 0) -> None:
        self._open_engine, self.size = open_engine, threads or core_count()
        self._engines: dict[int, AnyEngine] = {}
        self._stack = ExitStack()

    def __enter__(self) -> Pool[AnyEngine]:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @contextmanager
    def closed_on_error(self) -> Iterator[None]:
        """For an owner's ``__enter__``, after which no ``__exit__`` would come."""
        with ExitStack() as stack:
            stack.push(self)
            yield
            stack.pop_all()

    def engine(self, slot: int = 0) -> AnyEngine:
        if slot not in self._engines:
            self._engines[slot] = self._open_engine()
            self._stack.push(self._engines[slot].__exit__)
        return self._engines[slot]

    def map(
        self, work: Callable[[AnyEngine, Task], Outcome], tasks: Sequence[Task], feedback: Feedback
    ) -> list[Outcome]:
        """Outcomes in the order of the tasks. No thread outlives the call."""
        outcomes: dict[int, Outcome] = {}
        queue, stop = iter(range(len(tasks))), Event()

        def drain(slot: int) -> None:
            for index in queue:
                if stop.is_set():
                    return
                outcomes[index] = work(self.engine(slot), tasks[index])

        with ThreadPoolExecutor(self.size, "mainstay") as executor:
            running = {executor.submit(drain, slot) for slot in range(min(self.size, len(tasks)))}
            try:
                while running:
                    done, running = wait(running, timeout=0.1, return_when="FIRST_EXCEPTION")
                    for future in done:
                        future.result()
                    feedback.step(len(outcomes) / len(tasks))
            finally:
                stop.set()
        return [outcomes[index] for index in range(len(tasks))]
