; A simulated diffusion series, built row by row on file, then inverted in three ways.
open gradients  fprint gradients '# per cent'
for k = 1 to 16
  fprint gradients (6*$k - 4)
endfor
close gradients
dim 1 tab_buffer gradients
calibdosy LED 1H 0.004 0.1 0.5 Square
dmin 20 dmax 3000

newfilec series 2D 16 0 1000 1  256 0 5000 500  500 0
putheader Sample 'two solutes'
for k = 1 to $c_sizef1
  set b = ($tab[$k]/$dfactor)
  dim 1 itype 1 chsize 256 zero  specw $c_specwf2 offset 0 freq 500 500  unit ppm
  simun (exp(-700*$b)) 7.5 60 0  simun (2*exp(-120*$b)) 2.5 60 0
  ftbis  addnoise 0.02 $k
  putc f2 $k % %
endfor
disjoin

dfactor 1 dmin 1 dmax 10
join series
near 'damping axis of the file' $c_dmax 3000 1e-3
if (header('Sample') s! 'two solutes') error 'the header lost a key'
proj2d F1 S N
max minimax ($max[1]/4) %  peak
near 'lines in the projection' $npk1d 2 0
set true[1] = 700  set true[2] = 120
noise 0.02
for i = 1 to $npk1d
  getc f1 $pk1d_f[$i] % %
  dosyfit
  near 'coefficient by dosyfit' $p2 $true[$i] ($true[$i]/50)
  noise 0.03  invtlap 101  noise 0.02
  set sum = 0  set moment = 0
  for j = 1 to $si1_1d
    set sum = ($sum + val1d($j))  set moment = ($moment + $j*val1d($j))
  endfor
  near 'coefficient by invtlap' (itod($moment/$sum,1,1)) $true[$i] ($true[$i]/20)
endfor
disjoin

read series
count_2d_dosy 200  set columns = $returned
dosy2d tabulated Fit 128 200
write dosy
proj f1 m  dim 1  put data  count 1
near 'columns that were fitted' $returned $columns 0
dim 2
for i = 1 to $npk1d
  col $pk1d_f[$i]  dim 1  max  set top = 1
  while (val1d($top) < $max[1]*0.999999)
    set top = ($top + 1)
  endwhile
  near 'coefficient by dosy2d' (itod($top,2,1)) $true[$i] ($true[$i]/20)
  dim 2
endfor
unit ppm unit_y damping  plotaxis? ppm 1 1
plotcolordisp *pl  plotaxis f2 *pl  plotdamp_y 10 *pl  forget *pl
near 'the plot exists' (fexist('Gifa_Temp.Plot')) 1 0
