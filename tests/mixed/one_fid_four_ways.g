; The two lines of a simulated FID whose start is spoilt: by LP-SVD, by line fitting after backward
; prediction, by integration, and by maximum entropy. Each result goes through a file.
dim 1 itype 1 chsize 512 zero  specw 2000 offset 0 freq 500 500  unit hz
simun 3 1300 20 0  simun 1 640 30 0
setval 1 (2*val1d(1))  addnoise 0.002 1
writet whole.txt
setval 1 40  setval 4 -25
write spoilt

; drop two points, and predict them again
reverse chsize (%-4) reverse
order 24 dt->svd % svdclean1 2 no svd->ar 2 ar->dt 512 2
near 'restored first point' (val1d(1)) 4 0.02
writes restored.txt

dt->svd % svdclean1 2 no svd->ar 3 ar->rt 3 rtmatch 2
rt->pk 256 2 0
pkwrite lines.pek  pkclear  pkread % yes
for i = 1 to $npk1d
  set strong = ($pk1d_f[$i] < 256)
  near 'amplitude by prediction' ($pk1d_a[$i]*$pk1d_w[$i]) (1 + 2*$strong) 0.02
  near 'width by prediction' ($pk1d_w[$i]*2000/512) (30 - 10*$strong) 0.3
endfor

reads restored.txt
correct1st  put data
burg 2k  ft real
evaln 20 120
max minimax ($max[1]/10) %  peak
near 'peaks picked' $npk1d 2 0
linefit lorentz
near 'position by fit' (itoh($pk1d_f[1],1,1)) 1300 0.1
near 'width by fit' ($pk1d_w[2]*$specw_1d/$si1_1d) 30 0.5
near 'ratio of areas' ($pk1d_a[1]*$pk1d_w[1]/$pk1d_a[2]/$pk1d_w[2]) 3 0.05
shift 0
sumrec 1400h 1200h  set first = $sumrec
sumrec 790h 490h
near 'ratio of sums' ($first/$sumrec) 3 0.1

refmacro 1 disp1d 1 scolor 4 showfit showpeaks showtext 'strong' 1300h 90
max  near 'reference found by a refresh' $absmax $max[1] 1e-9
hzpcm 100  near 'length of the plot' $cx 20 1e-9
plot fit.pdf  write spectrum  get linefit  pen 2 fit.pdf  pcolor 2 fit.pdf  plot fit.pdf
mult -1 add spectrum  plotoffset 1 -3  plot fit.pdf  page fit.pdf
max  near 'largest residual' $max[1] 0 ($pk1d_a[1]/100)
disp1d 0

get data  chsize 256
noise 0.01 lb 15 gb 0 filter 1 iter 100
maxent 512
while ($chi2 > 1.05)
  iter (%+50) maxentcont
endwhile
sumrec 1400h 1200h  near 'amplitude by maximum entropy' $sumrec 3 0.1
get residue  evaln % %
near 'its residual' $noise 0.01 0.002
