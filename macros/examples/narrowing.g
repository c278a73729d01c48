; examples/narrowing.g
;
; Reveal three weak bands in a simulated UV spectrum by Fourier narrowing.
; The truth is 290.2, 291.0 and 291.8 nm, each 0.94 nm wide, on the flank of a strong band.

examples/triplet
narrow 0.94 filter=wiener from=284 to=298
savefig narrowing-demo.png
print "The figure is in narrowing-demo.png"
