"""Two-dimensional correlation of a series of spectra, and the order in which its bands change.

I. Noda, Appl. Spectrosc. 54 (2000) 994; T. Lefèvre, K. Arseneault and M. Pézolet, Biopolymers 73
(2004) 705. A series has one spectrum in each row, in rising order of the perturbation.
"""
