"""Sharpening, fitting and integrating overlapping bands."""
