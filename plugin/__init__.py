"""What only the desktop needs: the menu, the map tool, the dependency set-up and the example."""
