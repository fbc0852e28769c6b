"""Which pipes to widen or reline, so that a budget restores most pressure."""
