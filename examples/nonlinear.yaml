title: "Homework: nonlinear stability"
problems:
  - id: pendulum
    title: A damped pendulum
    given:
      ode: theta'' + theta' + 2 sin(theta) = 0
    parts:
      - task: equilibria
      - task: lyapunov-function
        V: theta'^2/2 + 2(1 - cos(theta))
  - id: spring
    title: A hardening spring
    assume: [c > 0]
    parts:
      - task: lyapunov-function
        ode: ["x1' = x2", "x2' = -x1 - x1^3 - c x2"]
        V: 2x1^2 + x1^4 + 2x2^2
