"""The network model, and its ways in and out: INP files, layers and WNTR."""
