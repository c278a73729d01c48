; examples/buildup.g
;
; Distances from noisy NOE build-up curves, beside the true ones.
; The curves are simulated: four protons at 600 MHz, tumbling in 5 ns, with 0.5 % noise.
simbuildup examples/protons.txt 600 5 noise_percent=0.5
for k = 1 to (result('count'))
  set true[$k] = (result('distance', $k))
endfor

; The geminal pair calibrates the others.
print ""
buildup reference=HB2-HB3 distance=1.77

print ""
print "Distances in Å"
print "  pair      true   found"
for k = 1 to (result('count'))
  printf "  %-8s  %.2f   %.2f ± %.2f\n" (result('pair', $k)) $true[$k] \
    (result('distance', $k)) (result('distance_error', $k)) *
endfor
savefig buildup-demo.png
print "The figure is in buildup-demo.png"
