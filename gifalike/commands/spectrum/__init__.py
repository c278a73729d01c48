"""Series, axes, and the preparation of spectra for an analysis."""
