"""A design calculator for counter-current electrophoretic filtering."""
