title: Every task and method
problems:
  - id: polynomials
    title: Characteristic and minimal polynomials
    parts:
      - {task: charpoly, A: [2 1 0; 0 2 0; 0 0 2]}
      - {task: charpoly, A: [1 2 -1; 1 0 1; 4 -4 5]}
      - {task: charpoly, A: [0 a; 0 0]}

  - id: exponential
    title: The matrix exponential, four ways
    given:
      A: [0 1; -5 -2]
    parts:
      - {task: expm, method: cayley-hamilton}
      - {task: expm, method: laplace}
      - {task: expm, method: jordan}
      - {task: expm, method: series}

  - id: defective
    title: A repeated eigenvalue
    given:
      A: [0 1 0; 0 0 1; -2 -5 -4]
    parts:
      - {task: expm, method: cayley-hamilton}
      - {task: expm, method: laplace}
      - {task: expm, method: jordan}
      - {task: expm, method: series}

  - id: cubic
    title: An irreducible cubic
    given:
      A: [0 1 0; 0 0 1; -1 -2 -3]
      B: [0; 0; 1]
    parts:
      - task: expm
      - {task: riccati, Q: eye(3), R: 1}

  - id: structure
    title: Hidden modes
    given:
      A: [-1 -1 1; 0 -2 -1; 0 0 -3]
      B: [2; 1; 0]
      C: [1 -1 2]
    parts:
      - task: controllability
      - task: observability
      - task: pbh
      - task: kalman-decomposition
      - {task: kalman-decomposition, of: observability}
      - {task: place, poles: [-4, -5]}
      - {task: place, poles: [-4, -5, -6]}
      - task: canonical-form

  - id: forms
    title: Canonical forms and pole placement
    given:
      A: [-1 1; 0 -2]
      B: [1; 1]
      C: [1 0]
    parts:
      - {task: canonical-form, form: controllable}
      - {task: canonical-form, form: observable}
      - {task: canonical-form, form: modal}
      - {task: place, method: ackermann, poles: [-3, -4]}
      - {task: place, method: ccf, poles: [-3, -4]}
      - {task: place, method: matching, polynomial: s^2 + 7s + 12}

  - id: inputs
    title: Two inputs
    given:
      A: [1 0 0; 0 1 0; 0 0 -2]
      B: [1 0; 1 1; 0 1]
    parts:
      - {task: place, poles: [-1 ± 2j, -3]}
      - task: canonical-form

  - id: gramians
    title: Gramians
    assume: [T > 0]
    parts:
      - {task: gramian, A: [0 1; 0 0], B: [0; 1], horizon: T}
      - {task: gramian, A: [0 1; -2 -3], C: [1 0], of: observability}
      - {task: gramian, A: diag(-1, 2), B: [1; 0]}
      - {task: gramian, A: diag(-1, 2), B: [1; 1]}
      - {task: gramian, A: [1/2 1; 0 0], B: [0; 1], time: discrete, horizon: 3}
      - {task: gramian, A: [1/2 1; 0 0], B: [0; 1], time: discrete, horizon: N}

  - id: riccati
    title: Riccati equations
    assume: [b != 0, q > 0, r > 0]
    parts:
      - {task: riccati, A: a, B: b, Q: q, R: r}
      - {task: riccati, A: [0 1; 0 0], B: [0; 1], Q: diag(q, 0), R: r}
      - {task: riccati, A: 1, B: 1, Q: 1, R: 1, time: discrete}
      - {task: riccati, A: [1 0.1; 0 1], B: [0; 1], Q: eye(2), R: 1, time: discrete}
      - {task: riccati, A: [0 1; -1 0], B: [0; 1], Q: 0I, R: 1}
