"""Names for the arrays that the analyses pass around."""

from typing import Any

Array = Any
