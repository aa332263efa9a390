"""Makes the weights in `assets/` from generated music and the two training folders."""
