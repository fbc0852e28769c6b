"""How results look: styles, symbols and the map sheet."""
