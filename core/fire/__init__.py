"""The flow that each hydrant can give."""
