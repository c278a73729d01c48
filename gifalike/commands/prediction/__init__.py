"""Linear prediction."""
