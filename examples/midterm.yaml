title: Midterm examination
course: Linear Systems
duration: 120 minutes
instructions: |
  Answer all four problems in the space below each part. Show your working and give exact answers.

  No calculators or notes are allowed.
versions: 3
seed: 1
problems:
  - id: modes
    title: Free motion
    random: {states: 2, eigenvalues: integer, stable: true}
    parts:
      - {task: charpoly, points: 4}
      - {task: expm, points: 6}
      - {task: gramian, points: 5}

  - id: structure
    title: Structure of a model
    random: {states: 3, controllable_rank: 2}
    parts:
      - {task: controllability, points: 5}
      - {task: kalman-decomposition, of: controllability, points: 7}
      - text: True or false? State feedback can move an uncontrollable mode. Give a reason.
        points: 3
        solution: >-
          False. If $w A = \lambda w$ and $w B = 0$, then $w (A - BK) = \lambda w$ for every $K$,
          so $\lambda$ stays an eigenvalue.

  - id: feedback
    title: State feedback
    random: {states: 2, stable: false}
    vary: {p: 1..4, q: 1..3}
    require: [c.K is integer]
    parts:
      - {task: observability, points: 3}
      - {task: canonical-form, form: controllable, points: 5}
      - {task: place, poles: [-p + q*j, -p - q*j], points: 6}
      - {task: pbh, A: A - B*c.K, points: 4, fallback: true}

  - id: regulator
    title: Optimal control
    text: A cart with friction obeys $\ddot y + {{ a }} \dot y = u$. Its state is $(y, \dot y)$.
    vary: {a: 2..6, p: 1..8, k: 1..5}
    require: [k^2 + 2a*k > 2p]
    given: {A: [0 1; 0 -a], B: [0; 1], Q: [p^2 0; 0 (k^2 + 2a*k - 2p)], R: 1}
    parts:
      - {task: riccati, points: 7}
