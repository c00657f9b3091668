# Captions, and the words inside figures.
figure-poles: >-
  The poles before and after feedback. Stable ones lie {{ "inside the unit circle" if discrete else "to the left of the imaginary axis" }}.
figure-time: The nonzero entries of {{ function }}, as functions of time.
label-open-loop: open loop
label-closed-loop: closed loop
label-stable-region: stable region
label-real: real part
label-imaginary: imaginary part
label-entry: entry
