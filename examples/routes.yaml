title: Second routes
problems:
  - id: plant
    title: One plant, worked the other way
    given: {A: [0 1; -2 -3], B: [0; 1]}
    parts:
      - {task: transfer-function, C: [3 1], method: solve}
      - {task: lyapunov, method: integral}
      - {task: discretize, h: h, route: inverse}

  - id: cart
    title: A cart
    given: {A: [0 1; 0 0], B: [0; 1]}
    parts:
      - {task: discretize, h: h, route: block}
      - {task: reconstruct, C: [1 0], y: 3 + 2t, method: gramian, horizon: 1}
      - {task: lqr, Q: [0 0; 0 0], R: 1, terminal: [1 0; 0 0], horizon: 1}

  - id: constraints
    title: A minimum without multipliers
    parts:
      - task: minimize
        cost: x^2 + 2y^2 + u^2
        variables: [x, y, u]
        constraints: [x + y + u = 5, x - 2u = 1]
        method: elimination
