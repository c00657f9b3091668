title: "Homework: digital control"
problems:
  - id: cart
    title: A cart under a digital controller
    text: A cart of unit mass is pushed by a force that is held for one second at a time. Its position is measured.
    given:
      A: [0 1; 0 0]
      B: [0; 1]
      C: [1 0]
    parts:
      - task: discretize
        h: 1
      - task: steer
        system: a
        target: [4; 0]
        horizon: 3
      - task: place
        system: a
        poles: [0, 0]
      - task: observer
        system: a
        kind: current
        poles: [0, 1/2]
      - task: separation
        system: a
  - id: filter
    title: A second-order filter
    given:
      G: (z + 1)/(z^2 - 3z/4 + 1/8)
    parts:
      - task: realize
      - task: jury
      - task: power
      - task: response
        u: step
