"""Pressures and flows through a run."""
