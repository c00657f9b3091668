title: Loops and least values
problems:
  - id: cancellation
    title: Why an unstable pole must not be cancelled
    given:
      G: 1/(s - 1)
    parts:
      - task: feedback
        controller: (s - 1)/(s + 1)
      - task: feedback
        controller: (4s + 2)/s
      - task: bode-integral
        controller: (4s + 2)/s
  - id: costs
    title: Least costs
    parts:
      - task: minimize
        cost: u^2 + 3x^2 - 2u x + 2u + 2x + 6
        variables: [u, x]
        constraints: [u + x = 3]
      - task: hjb
        ode: ["x' = -x^3 + u"]
        inputs: [u]
        cost: x^2 + 2x^4 + u^2
        value: x^2
