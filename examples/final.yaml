title: Final examination
course: Linear Systems
duration: 180 minutes
instructions: Answer all five problems. Show your working and give exact answers.
versions: 2
seed: 1
problems:
  - id: pendulum
    title: A pendulum
    vary: {p: 1..4, q: 2..6}
    require: [q > p]
    given:
      ode: ["theta'' + (q - p) theta' + p*q sin(theta) = u"]
      inputs: [u]
      outputs: [theta]
    parts:
      - {task: linearize, at: {theta: pi}, points: 6}
      - {task: transfer-function, system: a, points: 5, fallback: true}
      - {task: stability, system: a, points: 3}

  - id: design
    title: Feedback from an observer
    random: {states: 2, stable: false}
    vary: {p: 1..3, q: 4..6}
    require: [a.K is integer, b.L is integer]
    parts:
      - {task: place, poles: [-p, -p - 1], points: 6}
      - {task: observer, poles: [-q, -q], points: 6}
      - {task: separation, points: 6, fallback: true}

  - id: sampled
    title: A sampled system
    vary: {n: 2..5, b: 1..4}
    given:
      G: b/(z - 1/n)
    parts:
      - {task: response, u: step, points: 6}
      - {task: norm, points: 5}

  - id: optimal
    title: Optimal control and estimation
    vary: {a: 1..4, d: 2..6}
    require: [d > a]
    given: {A: a, B: 1, C: 1}
    parts:
      - {task: lqr, Q: d^2 - a^2, R: 1, points: 6}
      - {task: kalman-gain, Qw: (d + 1)^2 - a^2, Rv: 1, points: 6}

  - id: robustness
    title: The range of a gain
    vary: {p: 1..3, q: 2..5}
    require: [q > p]
    given:
      G: 1/(s(s + p)(s + q))
    parts:
      - {task: routh, polynomial: s(s + p)(s + q) + k, points: 5}
      - {task: feedback, controller: p*q, points: 8}
