title: Stability and PID control
problems:
  - id: antenna
    title: Pointing an antenna
    text: A motor turns an antenna against viscous friction. The output is its angle.
    given:
      A: [0 1; 0 -2]
      B: [0; 4]
      C: [1 0]
    parts:
      - task: stability
      - task: pid
        poles: [-4, -2 + 2j, -2 - 2j]
        h: 1/10

  - id: gain-ranges
    title: How much gain a loop can take
    parts:
      - task: routh
        polynomial: s^4 + 3s^3 + 12s^2 + (k - 16)s + k
      - task: jury
        polynomial: z^2 + (g - 3/2)z + (g + 1)/2
