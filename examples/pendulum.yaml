title: From a pendulum to a servo
problems:
  - id: pendulum
    title: Holding a pendulum upright
    text: >
      A pendulum with the angle $q$ is driven by a torque $\tau$, and only its angle is measured.
      It is to be held near the upright position, in spite of a constant disturbance.
    given:
      ode: ["q'' + q' + 6 sin(q) = tau"]
      inputs: [tau]
      outputs: [q]
    parts:
      - task: equilibria
      - task: linearize
        at: {q: pi}
      - task: transfer-function
        system: b
      - task: place
        system: b
        poles: [-2+2j, -2-2j]
      - task: observer
        system: b
        poles: [-6, -8]
      - task: integral-action
        system: b
        poles: [-2+2j, -2-2j, -3]
      - task: separation
        system: b
