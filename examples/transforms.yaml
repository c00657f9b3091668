title: Transforms

problems:
  - id: table
    title: From the table and its rules
    parts:
      - {task: laplace, f: 2t exp(-3t) + exp(-t) cos(4t)}
      - {task: laplace, f: t - t*heaviside(t - 2)}
      - {task: laplace, f: 1 - exp(-4t), h: 0.1}

  - id: back
    title: Partial fractions
    parts:
      - {task: inverse-laplace, F: (s + 10)/(s(s^2 + 2s + 5))}
      - {task: inverse-laplace, F: (1 - exp(-2s))/(s(s + 1))}
      - {task: response, G: 2exp(-1.5s)/(4s + 1), u: step}

  - id: recursion
    title: A difference equation
    given:
      ode: y(k) = 0.7 y(k-1) - 0.1 y(k-2) + 2 u(k-1)
      inputs: [u]
      outputs: [y]
    parts:
      - {task: transfer-function}
      - {task: response, u: step, samples: 5}
