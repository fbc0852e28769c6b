"""Where a burst is, from pressure loggers."""
