title: The forms of a model
problems:
  - id: circuit
    title: A series circuit
    assume: [R > 0, L > 0, C > 0]
    given:
      ode: ["C v' = i", "L i' + R i + v = u"]
      inputs: [u]
      outputs: [v]
    parts:
      - task: linearize
      - task: transfer-function
        values: {R: 3, L: 1, C: 1/2}
      - task: transform
        values: {R: 3, L: 1, C: 1/2}
        T: [2 1; -1 -1]
  - id: cancelled
    title: A pole that cancels
    given:
      G: (s + 1)(s + 4)/((s + 1)(s + 2)(s + 3))
    parts:
      - task: realize
        form: modal
      - task: minimal
        system: a
      - task: discretize
        system: b
        h: 0.1
  - id: unicycle
    title: A unicycle
    given:
      ode: ["x' = v cos(q)", "y' = v sin(q)", "q' = r"]
      inputs: [v, r]
    parts:
      - task: trackable-states
