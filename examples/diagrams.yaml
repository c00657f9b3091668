title: Block diagrams
problems:
  - id: servo
    title: A servo with rate feedback
    given: {G1: 1/(s + 2), G2: 1/s, H: 3}
    parts:
      - task: blocks
        signals: [e = r - y, u = g*e - H*v, v = G1*u, y = G2*v]
        inputs: r
        outputs: y
      - {task: stability, system: a, ask: stable}

  - id: mason
    title: Loops that do not touch
    parts:
      - task: blocks
        signals: [X = G1*(R - H1*X), W = G2*(X - H2*W), Y = W + G3*R]
        inputs: R
        outputs: Y
        method: mason
