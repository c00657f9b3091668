title: Multivariable systems
problems:
  - id: two-loops
    title: A plant with two inputs and two outputs
    given:
      G: [1/(s + 1), 2/(s + 3); 1/(s + 1), 1/(s + 1)]
    parts:
      - task: directions
      - task: rga
  - id: reduction
    title: Balanced truncation
    parts:
      - task: balance
        A: [-1 0; 0 -4]
        B: [1; 2]
        C: [1 1]
        order: 1
