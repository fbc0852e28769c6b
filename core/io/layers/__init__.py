"""Layers to a network, and back."""
