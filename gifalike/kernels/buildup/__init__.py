"""NOE build-up: cross-relaxation rates from curves, and curves from coordinates."""
