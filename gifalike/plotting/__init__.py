"""Matplotlib figures of data sets and results."""
