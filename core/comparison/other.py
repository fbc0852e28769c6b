"""Messages about the second of two networks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ..feedback import Feedback
from ..messages import InputError, tr


class OfTheOther(Feedback):
    """Says which network each message is about."""

    def __init__(self, whole: Feedback) -> None:
        self._whole = whole

    @staticmethod
    def _marked(message: object) -> str:
        return tr("The other network: {message}", message=message)

    def info(self, message: str) -> None:
        self._whole.info(self._marked(message))

    def warn(self, message: str) -> None:
        self._whole.warn(self._marked(message))

    def alert(self, message: str) -> None:
        self._whole.alert(self._marked(message))

    def warn_of_data(self, message: str) -> None:
        self._whole.warn_of_data(self._marked(message))

    def progress(self, fraction: float) -> None:
        self._whole.progress(fraction)

    def cancelled(self) -> bool:
        return self._whole.cancelled()

    @classmethod
    @contextmanager
    def errors(cls) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(cls._marked(error)) from None
