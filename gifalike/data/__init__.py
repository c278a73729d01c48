"""The values that the layers pass to each other: data sets, their axes, and results."""
