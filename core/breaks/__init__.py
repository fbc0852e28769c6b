"""How often each pipe will break."""
