"""Zoom, figures, the live window, and the display and plot commands of Gifa."""
