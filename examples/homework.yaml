title: Homework 4
course: Linear Systems
problems:
  - id: design
    title: A first design
    given:
      A: [1 2; 3 0]
      B: [1; 0]
      C: [1 1]
    parts:
      - task: controllability
        points: 3
      - task: place
        poles: [-2+j, -2-j]
        points: 6
      - task: expm
        A: b.closed_loop
        points: 5
      - task: gramian
        A: b.closed_loop
        points: 4
      - task: observability
        points: 3

  - id: spring
    title: Mass, spring and damper
    text: A mass $M$ hangs on a spring of stiffness $k$, with damping $c$. The input is a force.
    assume: [M > 0, k > 0, c >= 0]
    given:
      A: [0 1; -k/M -c/M]
      B: [0; 1/M]
      C: [1 0]
    parts:
      - task: place
        method: matching
        poles: [-1+2j, -1-2j]
        points: 5
      - task: riccati
        values: {M: 1, k: 1, c: 0}
        Q: diag(3, 2)
        R: 1
        points: 6

  - id: hidden
    title: A mode that may hide
    given:
      A: [-1 0; 0 a]
      B: [1; 1]
      C: [1 0]
    parts:
      - task: controllability
        points: 4
      - task: pbh
        values: {a: 2}
        points: 4
      - task: kalman-decomposition
        values: {a: -1}
        points: 5
