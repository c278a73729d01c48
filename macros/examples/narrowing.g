; examples/narrowing.g
;
; Reveal three weak bands in a simulated UV spectrum by Fourier narrowing.
; The truth is 290.2, 291.0 and 291.8 nm, each 0.94 nm wide, on the flank of a strong band.

examples/triplet
; A polynomial takes out the strong band, and leaves one lump.
baseline method=poly order=6 exclude=288.5,293.5
narrow 0.94 filter=wiener delta=0.52
savefig narrowing-demo.png
print "The figure is in narrowing-demo.png"
