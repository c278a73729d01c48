; percentile.g DEGREES
;
; Put the 95 % point of chi-square with that many degrees of freedom in `$returned`.
;
; Up to 10 it is the tabulated value, to three digits; above, Wilson and Hilferty's approximation.
; Topic: peaks
; Example: percentile.g 4  print $returned
message 'degrees of freedom'
set n = $_
if ($n <= 0) error ('the degrees of freedom must be above 0, not'; $n)
if ($n <= 10 & $n == int($n)) then
  set table = '3.84 5.99 7.81 9.49 11.1 12.6 14.1 15.5 16.9 18.3'
  for i = 2 to $n
    set table = (tail($table))
  endfor
  return (head($table))
else
  set h = (2 / (9 * $n))
  return ($n * (1 - $h + 1.6449 * sqrt($h))^3)
endif
