"""One macro over many data sets."""
