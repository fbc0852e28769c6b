"""The parts of a logger's or a historian's export: its columns, its times and its values."""
