"""Showing, reading and saving the result of the last analysis."""
