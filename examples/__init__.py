"""The example town, and scripts that use it."""
