; examples/cef.g
;
; Design an electrophoretic filter for three made-up proteins: one unit, then two in series.
cef mobility=3e-4,2e-4,1e-4 field=55
savefig cef-demo.png
cefcascade mobility=3e-4,2e-4,1e-4 target=2 bleed=0.2
savefig cef-cascade-demo.png
print "The figures are in cef-demo.png and cef-cascade-demo.png"
