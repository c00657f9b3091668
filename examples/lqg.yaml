title: An LQG design and its margins
problems:
  - id: doyle
    title: Optimal, but not robust
    text: >-
      State feedback from LQR has a phase margin of at least 60 degrees. With a Kalman filter in the loop that
      guarantee is gone, as this plant of J. C. Doyle's (1978) shows.
    given:
      A: [1 1; 0 1]
      B: [0; 1]
      C: [1 0]
      Q: [5 5; 5 5]
      R: 1
      Bw: [1; 1]
      Qw: 5
      Rv: 1
    parts:
      - {task: lqr}
      - {task: margins, text: Find the margins of the loop with the state feedback alone.}
      - {task: kalman-gain}
      - {task: lqg}
      - {task: margins, text: Find the margins of the loop through the filter., controller: -d.controller}
