title: Linear algebra
problems:
  - id: fit
    title: A straight line through four points
    given:
      M: [1 0; 1 1; 1 3; 1 4]
    parts:
      - task: subspaces
      - task: least-squares
        b: [1.1; 1.9; 4.2; 4.8]
  - id: gains
    title: The largest and the least gain
    parts:
      - task: svd
        M: [3 0; 4 5]
      - task: svd
        G: [1/(s + 1), 0.5; 2/(s + 2), 1.5/(s + 1)]
        w: 2
