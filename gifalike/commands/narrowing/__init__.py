"""Derivatives, Fourier band narrowing, and analyses of protein UV spectra."""
