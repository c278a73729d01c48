; A simulated 3D, processed on file and in memory; its peaks, planes, strips and projections.
dim 3 itype 7 chsize 32 32 64 zero
specw 1600 3200 6400  offset 0 0 0  freq 400 400 400 400  unit hz
simun 2 400 2000 4800 60 120 150 0 0 0
simun 1 1200 1000 1600 60 120 150 0 0 0
addnoise 0.001 1
write fid
setpath ('/usr/local/gifa/macro/3d'; $gifapath)
proc3d fid half F1 'sin 0 f12 ft f12 real f12'
proc3d half cube F3 'order 4 burg2d f1 64 sin 0 f1 ft f1 real f1'
near 'dim after work on file' $dim 3 0

sin 0 f23 ft f23 real f23  burg3d F1 64  sin 0 f1 ft f1 real f1
max  set top = $max[1]
put data  mult -1  add cube  max
near 'difference between the two ways' (max($max[1], -$max[2])) 0 ($top/1000)
get data  minimax ($top/4) (2*$top)  peak 0
near 'number of peaks' $npk3d 2 0
near 'F1 of the first' (itoh($pk3d_f1f[1],3,1)) 1200 1
near 'F3 of the second' (itoh($pk3d_f3f[2],3,3)) 4800 1
pklist % %  pkwrite cube.pek

join cube  cx 4 cy 10
for i = 1 to $npk3d
  dim 2 getc f2 $pk3d_f2f[$i] %%
  near 'height in a plane' (val2d($pk3d_f1f[$i], $pk3d_f3f[$i])) $pk3d_a[$i] ($top/1000)
  zoom 1 1 ($pk3d_f3f[$i] - 3) $si1_2d ($pk3d_f3f[$i] + 3)
  plotoffset (5*$i) 2  absmax $top  plot strips.ps  plotaxis f1 strips.ps
  maxinbox $zoom_2d[1] $zoom_2d[2] $zoom_2d[3] $zoom_2d[4]
  near 'height in a strip' $maxinbox $pk3d_a[$i] ($top/1000)
  dim 1 getc f1 $pk3d_f2f[$i] $pk3d_f3f[$i] % %
  near 'height in a line' (val1d($pk3d_f1f[$i])) $pk3d_a[$i] ($top/1000)
endfor
page strips.ps  zoom 0

proj3d F2 S n  peak 0
near 'peaks in the projection' $npk2d 2 0
pkproj f1 skyline 50
near 'peaks projected again' $npk1d 2 0
onerrorgoto refused
getc f1 99 %%
error 'a plane beyond the end was accepted'
=refused
near 'size after a refusal' $si1_2d 32 0
disjoin_all
near 'files left open' (exist('cache[]')) 0 0
