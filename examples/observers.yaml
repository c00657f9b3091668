title: Observers, references and integral action
problems:
  - id: motor
    title: The speed of a motor
    text: The states are the speed and the current, and only the speed is measured.
    given:
      A: [-1 2; -1 -4]
      B: [0; 2]
      C: [1 0]
    parts:
      - {task: place, poles: [-4 ± 2j]}
      - {task: tracking}
      - {task: observer, poles: [-8, -10]}
      - {task: reduced-observer, poles: [-10]}
      - {task: separation}
      - {task: zero-assignment, zeros: [-8, -12]}
      - {task: integral-action, poles: [-4 ± 2j, -3]}
      - {task: anti-windup, poles: [-4, -8, -10]}
