"""Overlapping bands: deconvolution, fitting, Fourier narrowing and the analyses built on them."""
