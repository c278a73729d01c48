; examples/deconvolution.g
;
; Resolve a simulated Raman amide I band into helix and β strand.
; The truth is 82 % at 1645 cm-1 and 18 % at 1666 cm-1, with 0.5 % noise.

examples/amide
print "The numbers come from a fit, which finds the count of bands itself."
amide width=22

print ""
print "Deconvolution shows the bands, and window areas give a second opinion."
deconvolve 22 method=lucy
savefig deconvolution-demo.png
bandareas positions=1645,1666
print "The figure is in deconvolution-demo.png"
