"""Pipe sizes on a front of cost against resilience or surplus energy."""
