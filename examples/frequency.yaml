title: Frequency response and robustness
problems:
  - id: antenna
    title: Pointing an antenna
    text: A motor with a lagging amplifier turns an antenna under proportional control.
    given:
      G: 1/(s(s + 1)(s + 2))
    parts:
      - task: margins
        controller: sqrt(10)
      - task: frequency-response
        G: 4/(s^2 + 2s + 4)
      - task: nyquist
        controller: 9
  - id: shower
    title: Water through a long pipe
    text: A heater's effect reaches the thermometer half a second late.
    parts:
      - task: margins
        G: 2.5 exp(-0.5s)/(4s + 1)
  - id: suspension
    title: A mass on a spring
    text: The force on a damped mass passes through an actuator whose lag was left out of the model.
    given:
      A: [0 1; -1 -1]
      B: [0; 1]
      C: [1 0]
    parts:
      - task: norm
      - task: small-gain
        uncertainty: -s/(s + 4)
      - task: observer-noise
        L: [5; 3]
