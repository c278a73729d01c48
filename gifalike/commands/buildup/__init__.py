"""Distances from NOE build-up curves."""
