"""The macro language. It knows nothing of spectra."""
