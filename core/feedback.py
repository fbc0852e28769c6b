"""Progress, log messages and cancelling."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
_logger = logging.getLogger("mainstay")


class Cancelled(Exception):
    """The user stopped the work."""


class Feedback:
    """Override any of the first six methods. As it stands, messages go to Python's ``mainstay`` logger."""

    def info(self, message: str) -> None:
        _logger.info(message)

    def warn(self, message: str) -> None:
        _logger.warning(message)

    def alert(self, message: str) -> None:
        """A warning that casts doubt on the whole result. Reports put it ahead of their finding."""
        self.warn(message)

    def warn_of_data(self, message: str) -> None:
        """A warning about the input as a whole, which every analysis of it would give. Reports put it last."""
        self.warn(message)

    def progress(self, fraction: float) -> None:
        """``fraction`` runs from 0 to 1."""

    def cancelled(self) -> bool:
        return False

    def step(self, fraction: float | None = None) -> None:
        """Report progress, and raise ``Cancelled`` if the user asked to stop."""
        if self.cancelled():
            raise Cancelled
        if fraction is not None:
            self.progress(min(fraction, 1.0))

    def paced(self, items: Iterable[Item], every: int = 250) -> Iterator[Item]:
        """The items, with a chance to stop after ``every`` so many."""
        for number, item in enumerate(items):
            if number % every == 0:
                self.step()
            yield item

    def part(self, start: float, end: float, quiet: bool = False) -> Feedback:
        """Feedback for a stage that fills ``start`` to ``end`` of this one. A quiet stage logs nothing."""
        return _Part(self, start, end, quiet)

    def quiet(self) -> Feedback:
        """For work on the side, which can be cancelled but shows no progress and logs nothing."""
        return self.part(0, 0, quiet=True)


class _Part(Feedback):
    def __init__(self, whole: Feedback, start: float, end: float, quiet: bool) -> None:
        self._whole, self._start, self._end, self._quiet = whole, start, end, quiet

    def info(self, message: str) -> None:
        if not self._quiet:
            self._whole.info(message)

    def warn(self, message: str) -> None:
        if not self._quiet:
            self._whole.warn(message)

    def alert(self, message: str) -> None:
        if not self._quiet:
            self._whole.alert(message)

    def warn_of_data(self, message: str) -> None:
        if not self._quiet:
            self._whole.warn_of_data(message)

    def progress(self, fraction: float) -> None:
        if self._end > self._start:
            self._whole.progress(self._start + fraction * (self._end - self._start))

    def cancelled(self) -> bool:
        return self._whole.cancelled()


LOG = Feedback()
