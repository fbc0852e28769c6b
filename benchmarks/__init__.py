"""Speed, memory and quality on public data. Run with ``make bench DATA=folder``."""
