"""Pressure zones that follow the terrain, and supply designed around them."""
