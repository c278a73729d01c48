; examples/correlation.g
;
; Correlate simulated infrared spectra of a protein that aggregates, and test the order of events.
; The truth: the band at 1638 cm-1 has a delay of -0.5; the others only shift and broaden.
simseries examples/synthetase.csv from=1595 to=1700 step=1 noise=2e-5
delays
savefig correlation-delays-demo.png
correlate async reference=none threshold=5
savefig correlation-demo.png
print "The figures are in correlation-demo.png and correlation-delays-demo.png"
