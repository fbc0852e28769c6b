"""New link mains that give a second feed."""
