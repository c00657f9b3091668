# The rows of a key's rubric. A step is called by its answer, by its rubric-KEY, or by the step-name of its KEY.
exam-expected: Expected
row-names: >-
  {% set common = "A An Angle Closed-loop Coefficients Cofactor Concludes Conclusion Crossing Damped Determinant Equation
  Equations Finds Frequency Gain Gains Height Hypothesis Its Long Loop Names Pair Pairs Partial Phase Pole Powers Ratio Response
  Segments Squared Step Time-shift Transfer Transform Value Values Whether Why Zero".split() %}
  {%- set all %}{% for name in names %}
  {%- set short = name.removeprefix("the ").removeprefix("The ").removeprefix("a ") %}
  {%- set is_lowered = not loop.first and short.split()[0] in common %}
  {{- "; " if not loop.first }}{{ short[0] | lower if is_lowered else short[0] }}{{ short[1:] }}
  {%- endfor %}{% endset %}{{ all[0] | upper }}{{ all[1:] }}
row-share: "{{ name }} ({{ points }})"
row-rest: working
row-coupling: how the error drives the state
row-range: condition for stability
row-inverse: inverse
row-numerator: numerator
row-values: '{{ "Values" if values | length > 1 else "Value" }} of {{ values | series }}'
row-towards: Working for {{ goal }}
row-entries: >-
  {{ it }}, row by row: {% for row in rows %}{% for x in row %}{{ x }}{{ ", " if not loop.last }}{% endfor %}
  {{- "; " if not loop.last }}{% endfor %}
row-working: Working{{ " for " ~ goal if goal and not goal.startswith("whether") }}
row-sketch-name: sketch
row-sketch: >-
  {{ {"root-locus": "Poles and zeros marked, each branch with its arrow, and any asymptotes, breakaway points and crossings.",
  "straight-bode": "Both plots on a logarithmic axis, with the corners, slopes and levels marked.",
  "nyquist": "The whole contour with its direction, any crossings of the real axis, and the point -1.",
  "pole-region": "Each edge drawn and labelled, and the allowed side shaded."}[kind] }}
row-above: as in the solution above
row-none: no {{ it }}
row-nonzero: ${{ it }} = {{ it.value }} != 0$
row-truth: "{% if it.true %}yes{% elif it.false %}no{% else %}exactly when {{ it.value }}{% endif %}"
row-first-column: first column {% for x in column %}{{ x.value }}{{ ", " if not loop.last }}{% endfor %}
step-name: >-
  {{ {
  "ackermann": "gain by Ackermann's formula", "bandwidth-equation": "equation for the bandwidth",
  "bandwidth-power": "squared magnitude", "cayley-hamilton": "check of the Cayley–Hamilton theorem",
  "cayley-transform": "Cayley transform", "chain-vector": "generalized eigenvectors",
  "characteristic": "characteristic polynomial", "companion-coordinates": "change of coordinates",
  "companion-gain": "gain in canonical form", "companion-gain-back": "gain in the given coordinates",
  "companion-krylov": "canonical form's test matrix", "companion-transformation": "transformation",
  "complete-basis": "completed basis", "controller-current": "controller's matrices",
  "controller-prediction": "controller's matrices", "controller-state": "controller's state matrix",
  "discretize-integrand": "integrand", "discretize-tustin": "Tustin's rule", "eigenvalues": "eigenvalues",
  "eigenvector": "eigenvectors", "entry-eliminated": "entries solved for", "entry-solved": "entries solved for",
  "equilibria-at": "Jacobian at each equilibrium", "equilibria-jacobian": "Jacobian",
  "equilibria-verdicts": "stability of each equilibrium", "expm-sum": "transition matrix",
  "flow-diagonal": "transition matrix", "flow-nilpotent": "transition matrix",
  "gramian-determinant": "test of definiteness", "gramian-integrand": "integrand",
  "gramian-integrated": "Gramian", "gramian-restricted-stable": "why the Gramian exists",
  "gramian-stable": "why the Gramian exists", "gramian-summed": "Gramian", "hamiltonian": "Hamiltonian matrix",
  "hamiltonian-polynomial": "Hamiltonian's polynomial", "heymann": "reduction to one input",
  "heymann-gain": "reduction to one input", "hjb-gradient": "gradient", "hjb-hamiltonian": "Hamiltonian",
  "hjb-least": "least Hamiltonian", "hjb-stationary": "stationary input", "integral-needs-rank": "rank condition",
  "integral-optimal": "gain of the augmented plant", "integral-plant": "augmented plant",
  "interpolation": "equation for each eigenvalue", "interpolation-solved": "coefficients",
  "invariant-coordinates": "dynamics on the subspace", "invariant-subspace": "dynamics on the subspace",
  "inverse-laplace": "transition matrix", "jordan-back": "transition matrix", "jordan-basis": "modal basis",
  "jordan-exponential": "exponential of the Jordan form", "jordan-form": "Jordan form",
  "jury-singular": "map to the half-plane", "kalman-intersection": "bases of the parts",
  "kalman-neither": "bases of the parts", "kalman-observable-only": "bases of the parts",
  "kalman-observer-weights": "covariances", "kalman-predict": "prediction",
  "kalman-process-noise": "process noise", "kalman-reachable-observable": "bases of the parts",
  "kalman-sizes": "sizes of the parts", "kalman-transformation": "transformation",
  "kalman-update": "measurement update", "krylov": "observability test" if dual else "controllability test",
  "linearize-implicit-at": "Jacobians", "linearize-implicit-solved": "solved for the accelerations",
  "linearize-jacobians": "Jacobians", "linearize-outputs": "Jacobians of the output",
  "loop-closed-polynomial": "closed-loop polynomial", "loop-open-polynomial": "open-loop polynomial",
  "loop-product": "loop transfer function", "loop-verdict": "stability and type of the loop",
  "lqg-cost": "parts of the cost", "lqg-updated": "updated covariance", "lqr-bryson": "weights by Bryson's rule",
  "lqr-linear-flow": "Hamiltonian matrix", "lqr-output-weight": "weight of the state",
  "lqr-scalar-rate": "rate of the solution", "lqr-step-back": "backward recursion",
  "luenberger-columns": "independent columns", "luenberger-transformation": "transformation",
  "lyapunov-equations": "Lyapunov equation written out", "lyapunov-minors": "leading minors",
  "lyapunov-solved": "solution of the Lyapunov equation", "margins-angle": "phase at the crossover",
  "margins-angles": "phases at the crossovers", "margins-equation": "gain crossover",
  "margins-gain": "gain at the phase crossover", "margins-parts": "real and imaginary parts",
  "margins-power": "squared magnitude", "matching-equations": "coefficients matched",
  "matching-polynomial": "polynomial in the unknown gains", "matching-solved": "gains solved for",
  "matrix-power": "matrix power", "minimal-basis": "basis of the part that is kept",
  "minimal-coordinates": "reduced model", "minimize-hessian": "second-order test",
  "minimize-lagrangian": "Lagrangian", "minimize-stationary": "first-order conditions",
  "motion-first-order": "state equations", "movable-polynomial": "poles that can be moved",
  "noise-error": "error dynamics", "noise-resolvent": "resolvent", "norm-h2-square": "squared norm",
  "norm-peak": "peak gain", "norm-power": "squared magnitude", "norm-singular": "largest singular value",
  "norm-stationary": "stationary frequencies", "observer-current": "output one step on",
  "one-input": "reduction to one input",
  "pbh-rank": "rank tests of observability" if dual else "rank tests of controllability",
  "modes-verdict": "observability and detectability" if dual else "controllability and stabilizability",
  "place-scalar": "gain for the one pole", "place-scalar-rank": "the pole can be moved",
  "polynomial-at-matrix": "factors of Ackermann's formula",
  "power-jordan-exponential": "power of the Jordan form", "power-series-shift": "nilpotent part",
  "projection": "projections", "projections": "projections", "projections-split": "equations for the projections",
  "rank": "rank", "reachable-polynomial": "controllable modes", "reachable-subspace": "reachable subspace",
  "realize-from-equations": "transfer function", "realize-markov": "Markov parameters",
  "realize-quotient": "polynomial part", "realize-residue": "residues",
  "realize-transformed": "transformed equations", "reconstruct-at-zero": "output and its derivatives",
  "reconstruct-forced": "forced output", "reconstruct-free": "free output",
  "reconstruct-hidden": "unobservable state", "reconstruct-markov": "effect of the input",
  "reduced-model": "partitioned model", "reduced-rest": "unmeasured states", "residues": "residues",
  "resolvent": "resolvent", "resolvent-entries": "entries of the resolvent", "response-forced": "forced response",
  "response-free": "free response", "response-product": "transform of the output, in partial fractions",
  "response-pulse": "response to one pulse", "response-transform": "transform of the input",
  "return-difference": "return difference", "riccati-assembled": "Riccati solution",
  "riccati-entries": "Riccati equation by entries", "riccati-gain": "optimal gain",
  "riccati-pencil-polynomial": "pencil's polynomial", "routh-zero-row": "auxiliary polynomial",
  "saturation-loop": "closed loop", "saturation-polynomial": "stability of the closed loop",
  "scalar-chosen": "stabilizing solution", "scalar-riccati": "roots of the Riccati equation",
  "scalar-root": "stabilizing root", "separation-blocks": "polynomials of the blocks",
  "separation-error": "error dynamics", "separation-integrator": "augmented plant",
  "separation-state": "state dynamics", "series-ends": "why the series ends", "series-shift": "shifted matrix",
  "series-square": "its square", "series-summed": "transition matrix",
  "small-gain-loop": "loop with the uncertainty", "split-basis": "separating basis",
  "stability-minimal": "minimal polynomial", "stability-rank": "eigenvectors on the boundary",
  "stability-transfer": "transfer function", "stable-factor": "stable factor",
  "steer-component": "target's component", "steer-gap": "gap to the target",
  "steer-multiplier": "multiplier of the input", "steer-normal": "unreachable direction",
  "trackable-dynamics": "Jacobian", "trackable-outputs": "output's Jacobian", "tracking-chosen": "steady state",
  "tracking-rest": "equations of the steady state", "tracking-solved": "solution of those equations",
  "transfer-direct": "transfer function", "transfer-pole-polynomial": "pole polynomial",
  "transfer-result": "transfer function", "transfer-roots": "poles and zeros",
  "transfer-zero-polynomial": "zero polynomial", "transition-commutes": "integrals of the coefficients",
  "transition-coupled": "coupled entries", "transition-diagonal": "diagonal entries",
  "transition-factors": "exponentials of the parts", "uncontrollable-polynomial": "uncontrollable modes",
  "unobservable-polynomial": "unobservable modes", "unobservable-subspace": "unobservable subspace",
  "wanted-polynomial": "wanted polynomial", "waterbed-limit": "high-frequency term",
  "waterbed-poles": "unstable poles", "windup-controller": "controller with its integrator",
  "windup-output": "controller's output matrix", "zeros-dc-gain": "steady gain", "zeros-error": "error dynamics",
  "zeros-state-feedback": "loop under state feedback",
  }.get(step) or
  {"Phi": "transition matrix", "O": "observability test", "r_1": "partial fractions",
  "a": "denominator and numerator", "d_G": "denominator on the axis"}.get(name, "") }}
