; examples/dosy.g
;
; Sort the lines of a simulated mixture by their diffusion coefficients, with maximum entropy.
; The truth: 700 µm²/s at 7.2 and 2.3 ppm, 250 at 5.2 and 3.6 ppm, and 80 at 1.2 ppm.
examples/diffusion_2d
noise 0.15  ; a little above the true 0.1, so that chance leaves no column without a solution
dosy2d tabulated maxent 96 30
unit ppm  unit_y damping
set place[1] = 7.2  set place[2] = 5.2  set place[3] = 1.2
for n = 1 to 3
  col ($place[$n] // 'p')
  set top = 1
  for k = 2 to $si1_1d
    if (val1d($k) > val1d($top)) set top = $k
  endfor
  printf '%3.1f ppm: %3.0f µm²/s\n' $place[$n] (itod($top, 1, 1)) *
endfor
savefig dosy-demo.png
print "The figure is in dosy-demo.png"
