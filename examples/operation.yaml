title: Designs at work
problems:
  - id: servo
    title: A reference that enters twice
    given: {A: [0 1; -2 -3], B: [0; 1], C: [1 0]}
    parts:
      - {task: integral-action, poles: [-2, -3, -4]}
      - {task: reference-loop}

  - id: windup
    title: A tank whose pump has a limit
    given: {A: 1, B: 1, C: 1, K: 1, Ki: 1/4, feedforward: 1, u_max: 1, reference: 3}
    parts:
      - {task: freeze-integrator, time: discrete, steps: 6}
      - {task: freeze-integrator, A: 0}

  - id: deadbeat
    title: A cart whose speed is not measured
    given: {time: discrete, A: [1 1; 0 1], C: [1 0]}
    parts:
      - {task: run-observer, L: [2; 1], y: [1 3 5]}

  - id: delay
    title: A mode that dies out by itself
    given: {time: discrete, A: [1 1 0; 0 0 0; 0 0 2]}
    parts:
      - {task: controllability, B: [1; 0; 0], subspace: null-controllable}
      - {task: observability, C: [0 0 1], subspace: unreconstructible}
