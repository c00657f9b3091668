title: How the state moves
problems:
  - id: suspension
    title: A mass on a spring and a damper
    given:
      A: [0 1; -2 -3]
      B: [0; 1]
      C: [1 0]
    parts:
      - task: eigen
      - task: response
        x0: [1; 0]
        u: step
      - task: reconstruct
        y: 3e^(-t) - 2e^(-2t)
      - task: transition
        A: [-1 e^(2t); 0 -1]

  - id: cart
    title: A sampled cart
    given:
      time: discrete
      A: [1 1; 0 1/2]
      B: [0; 1]
    parts:
      - task: power
        method: laplace
      - task: steer
        target: [3; 0]
        horizon: 4
