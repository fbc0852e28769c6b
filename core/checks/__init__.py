"""What is wrong with a network, without solving it."""
