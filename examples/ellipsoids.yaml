title: Lyapunov functions and limited inputs
course: Linear Systems
problems:
  - id: damper
    title: A mass on a spring
    given:
      A: [0 1; -2 -c]
    parts:
      - task: lyapunov

  - id: cart
    title: A cart with a weak motor
    given:
      A: [0 1; 0 0]
      B: [0; 1]
      u_max: 2
    parts:
      - task: saturation
        K: [2 3]
      - task: lmi
        decay: 1/2
        x0: [1; 0]
        x_max: 2
