"""The arrays that the analyses pass around."""

from collections.abc import Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]
Values = Union[Sequence[float], Floats]
"""Numbers that may also come as a plain list."""
Points = Union[Sequence[tuple[float, float]], Floats]
"""Rows of (x, y)."""
