; examples/autoproc.g
;
; From the raw FIDs of an inversion recovery to T1, in two commands.
; The FIDs are simulated: lines at 1.2, 3.7 and 7.3 ppm, whose T1 are 0.4, 1.1 and 2.5 s.
examples/recovery
autoproc
print ""
relaxation
savefig autoproc-demo.png
print "The figure is in autoproc-demo.png"
