; T2 values from a series of simulated HSQC spectra: process each on file, outline the peaks of
; the first, integrate all with those outlines, fit each decay, and plot the map with its labels.
set hn[1] = 8.6  set n15[1] = 125  set r2[1] = 8
set hn[2] = 7.9  set n15[2] = 112  set r2[2] = 14
set hn[3] = 7.1  set n15[3] = 119  set r2[3] = 21
set count = 6
open delays
for k = 1 to $count
  set t = (0.02*$k - 0.01)
  fprint delays $t
  dim 2 itype 3 chsize 64 128 zero
  specw 1800 2400  offset 6300 3600  freq 600 60 600  unit ppm
  for p = 1 to 3
    simun 1 (exp(0 - $r2[$p]*$t)) $n15[$p] $hn[$p] 30 40 0 0
  endfor
  addnoise 0.0005 $k
  write ('fid_' // $t)
  proc2d ('fid_' // $t) half F2 'sqsin 0 chsize (%*2) ft real'
  proc2d half ('spectrum' // $k) F1 'order 6 burg (%) sqsin 0 ft real'
endfor
close delays

read spectrum1
near 'size of F1' $si1_2d 64 0
evaln 2 2 10 12
max minimax ($max[1]/4) %
peak 2
near 'number of peaks' $npk2d 3 0
for p = 1 to 3
  set place[$p] = ($n15[$p]; $hn[$p])
endfor
for i = 1 to $npk2d
  find place 2 (itop($pk2d_f1f[$i],2,1)) (itop($pk2d_f2f[$i],2,2))
  near 'distance from the assignment' $pk_fnd_dst 0 0.3
  set residue[$i] = $pk_fnd
  setpeakid $i ('Gly' // $pk_fnd)
endfor
integ 10 0 0 4
near 'owner of a top' (valamb($pk2d_f1f[2] - 0.3, $pk2d_f2f[2])) 2 0
mskwrite outlines

cx 14 cy 12 level 6 loga 1.6 sign 1 plotoffset 3 2
zoom 1 130p 9p 108p 6.6p
plot map.ps  plotaxis? ppm 0.5 5  plotaxis f12 map.ps  plotpeaks % map.ps
plottexts $pk2d_id[1] $pk2d_f2f[1] $pk2d_f1f[1] map.ps  title ('T2 series,'; $name) map.ps
page map.ps  zoom 0
near 'the plot exists' (fexist('map.ps')) 1 0

pkclear mskzero
for k = 1 to $count
  read ('spectrum' // $k)
  mskread outlines  mskinteg
  for i = 1 to $npk2d
    set volume[$i//'/'//$k] = $pk2d_a[$i]
  endfor
endfor

load delays  put tab
for i = 1 to $npk2d
  for k = 1 to $count
    setval $k $volume[$i//'/'//$k]
  endfor
  set p1 := (val1d(1))  set p2 := 10
  noise (val1d(1)/100)
  fitexp 1
  near 'rate by fitexp' $p2 $r2[$residue[$i]] 0.3
  set p2 := 0.1
  fitgene '$P1*exp(-$X/$P2)' 2
  near 'rate by fitgene' (1/$p2) $r2[$residue[$i]] 0.3
endfor
