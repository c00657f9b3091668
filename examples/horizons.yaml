title: Optimal control over a horizon, and in the limit
problems:
  - id: value
    title: A value function, found
    parts:
      - {task: hjb, ode: "q'' = u", inputs: u, cost: q^2 + 2qdot^2 + u^2}

  - id: myopic
    title: How far ahead must one look?
    given: {time: discrete, A: 2, B: 1, Q: 1, R: 1}
    parts:
      - {task: receding-horizon, horizon: 2}
      - {task: receding-horizon, horizon: 3, x0: 4, steps: 3}

  - id: walk
    title: Steering a random walk
    parts:
      - {task: lqg, time: discrete, A: 1, B: 1, C: 1, Q: 1, R: 1, terminal: 1, horizon: 3, Qw: 1, Rv: 1, x0: 2, Sigma0: 1}
      - {task: kalman-gain, A: 0, C: 1, Qo: 4, Ro: 1, Mo: 1/2}

  - id: cheap
    title: Cheap control with a zero on the right
    parts:
      - {task: cheap-control, A: [0 1 0; 0 0 1; 0 -2 -3], B: [0; 0; 1], C: [-4 1 0]}
