; examples/unfolding.g
;
; Track a UV band through a simulated urea series, and fit the unfolding that moves it.
; The truth is a midpoint of 2.75 mol/L and a free energy of 22 kJ/mol.

examples/shifting
trackbands 0.94 from=288.5 to=293.5 curve=position band=2
unfold
savefig unfolding-demo.png
print "The figure is in unfolding-demo.png"
