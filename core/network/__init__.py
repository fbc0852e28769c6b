"""The network as immutable data, its graph, its controls and changed copies of it."""
