title: "Homework: from s to z"
problems:
  - id: motor
    title: A motor behind a hold
    given:
      G: 2/(s(s + 2))
      h: 0.25
    parts:
      - task: discretize
      - task: feedback
        system: a
  - id: heater
    title: Dead time of a fraction of a period
    parts:
      - task: discretize
        G: 3exp(-1.2s)/(4s + 1)
        h: 0.5
  - id: lead
    title: One lead filter, three ways
    given:
      G: 4(s + 1)/(s + 6)
      h: 0.1
    parts:
      - {task: discretize, method: backward}
      - {task: discretize, method: tustin, prewarp: 2.5}
      - {task: discretize, method: matched}
