"""2D correlation of a series of spectra, its simulation, and the order of events."""
