title: From specifications to a compensator
problems:
  - id: poles
    title: A design by poles
    given:
      G: 1/(s(s + 2))
    parts:
      - task: pole-region
        overshoot: 10
        settling_time: 1.6
      - task: compensator
        controller: K(s + a)/(s + b)
        unknowns: [K, a, b]
        poles: [-3 ± 3j, -4]
      - task: feedback
        ask: [complementary]
      - task: step-info
        G: c.complementary
  - id: lead
    title: A design in frequency
    given:
      G: 4/(s(s + 1))
    parts:
      - task: compensator
        kind: lead
        phase_margin: 50
        crossover: 4
      - task: margins
        ask: [phase_margin]
