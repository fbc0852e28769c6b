"""The Processing provider: parameters and layers in, layers, styles and reports out."""
