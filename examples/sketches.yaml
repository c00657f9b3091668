title: Sketches by rules
problems:
  - id: servo
    title: A position servo
    text: A motor with a slow amplifier turns a load under proportional control.
    given:
      G: 1/(s(s + 2)(s + 4))
    parts:
      - task: root-locus
        point: -2/3 + 2*sqrt(3)*j/3
      - task: bode
        G: 40(s + 1)*exp(-0.02s)/(s(s^2 + 2s + 25))
  - id: sampled
    title: The same kind of loop, sampled
    parts:
      - task: root-locus
        G: (0.368z + 0.264)/((z - 1)(z - 0.368))
