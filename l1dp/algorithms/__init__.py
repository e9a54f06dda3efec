"""One module per algorithm, each with its schedule."""
