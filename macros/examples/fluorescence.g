; examples/fluorescence.g
;
; Split a simulated iodide quenching series into a buried and an exposed tryptophan.
; The truth: 326 and 348 nm, 60 and 40 % of the height, and constants of 0.8 and 6 L/mol.
simquench positions=326,348 heights=6,4 ksv=0.8,6 quencher=KI \
  concentrations=0,0.1,0.2,0.35,0.5 step=2 noise_percent=0.4
decompose quencher=KI
savefig fluorescence-demo.png
print "The figure is in fluorescence-demo.png"
