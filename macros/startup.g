; startup.g
;
; Set the size of plots to 15 cm, as Gifa's standard start-up does. Nothing runs it by itself;
; call it from your own `~/macro/startup.g` as `/usr/local/gifa/macro/startup.g`.
; Topic: display
; Example: startup.g
cx 15  cy 15
