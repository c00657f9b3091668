title: Quiz on pole placement
problems:
  - id: quiz
    given:
      A: [1 2; 3 0]
      B: [1; 0]
    parts:
      - task: place
        poles: [-2 + j, -2 - j]
        points: 6
