"""Colours for maps and charts. All stay apart under colour blindness; the ramps also darken steadily, for print."""

# Okabe and Ito's set.
BLUE, ORANGE, GREEN, RED, SKY, PINK, YELLOW = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#56b4e9",
    "#cc79a7",
    "#f0e442",
)
CATEGORIES = (BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW)
INK, GREY, PALE = "#222222", "#8a929a", "#bcc3c9"
# Five steps each, from mild to grave.
FIRE_RED = "#c8102e"
"""Of the weakest class of hydrant, by convention."""
HEAT = ("#bcc3c9", "#f5b042", "#e8642c", "#b0203f", "#4a0c4e")
DEPTH = ("#b5d98f", "#5fbdb0", "#2a8fbd", "#22559e", "#151c5c")
