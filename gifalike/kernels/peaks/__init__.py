"""Finding, grouping, outlining and fitting peaks."""
