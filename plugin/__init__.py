"""What only the desktop needs: the menu, the dependency set-up and the example."""
