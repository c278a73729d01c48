"""Tryptophan fluorescence: decomposition into log-normal bands, and simulation."""
