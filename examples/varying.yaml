title: Time-varying systems
problems:
  - id: actuator
    title: A cart whose motor warms up
    given: {A: [0 1; 0 0], B: [0; t], C: [1 0]}
    parts:
      - {task: controllability}
      - {task: response, x0: [1; 0], u: step}
      - {task: steer, target: [1; 0], horizon: 2}

  - id: drag
    title: Drag that fades
    given: {A: -1/(t + 1), B: 1, x0: 2}
    parts:
      - {task: response, u: step}
      - {task: steer, target: 0, horizon: 1}

  - id: steps
    title: An input that turns from step to step
    given: {A: [1 1; 0 1], B: [1; k], time: discrete}
    parts:
      - {task: controllability, horizon: 2}
      - {task: steer, target: [1; 2], horizon: 3}
      - {task: response, u: step}

  - id: noises
    title: Noise that changes
    parts:
      - {task: kalman-filter, A: 1, C: 1, Qw: k + 1, Rv: 2^k, x0: 0, P0: 1, y: [1 2 3]}
      - {task: kalman-gain, A: 0, C: t, Qw: 0, Rv: 1, P0: 2}
      - {task: kalman-gain, A: 0, C: 1, Qw: t + 1, Rv: 1/(t + 1), P0: 0}
