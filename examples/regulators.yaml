title: Optimal control and estimation
problems:
  - id: satellite
    title: The attitude of a satellite
    text: The states are the angle and its rate. A torque acts on the rate, and so does the noise; the angle is measured.
    given:
      A: [0 1; 0 0]
      B: [0; 1]
      C: [1 0]
      Bw: [0; 1]
      Qw: 16
      Rv: 1/4
      x_max: [1/2, 2]
      u_max: 2
    parts:
      - {task: lqr, x0: [1; 0]}
      - {task: kalman-gain}
      - {task: lqg}
  - id: tank
    title: The level of a tank
    text: The level drifts, and a noisy gauge reads it once a minute.
    given:
      time: discrete
      A: 1
      B: 1
      C: 1
    parts:
      - {task: kalman-filter, Qw: 1, Rv: 2, x0: 0, P0: 6, y: [4 5 3 6 5], u: [1 -1 2 0 0]}
      - {task: lqr, Q: 1, R: 2, horizon: 5}
