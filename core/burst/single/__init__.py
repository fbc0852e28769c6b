"""One burst, from a period with it and perhaps one without."""
