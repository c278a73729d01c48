"""Log-normal decomposition of tryptophan fluorescence.

E. A. Burstein, S. M. Abornev and Y. K. Reshetnyak, Biophys. J. 81 (2001) 1699.
Wavelengths and positions are in nm, and spectra are per unit wavelength, one in each row.
"""
