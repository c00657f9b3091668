# How each task is asked. The data follow as a display.
ask-charpoly: >-
  Find the characteristic polynomial, the minimal polynomial and the eigenvalues, and confirm the Cayley–Hamilton
  theorem, for {{ "the matrix of part (" ~ system ~ ")," if system }}
ask-expm: >-
  Find $e^(At)$ {{ {"cayley-hamilton": "by the Cayley–Hamilton theorem", "laplace": "by the Laplace transform",
  "jordan": "through the Jordan form", "series": "by summing its series"}[options.method] }} for
  {{ "the matrix of part (" ~ system ~ ")," if system }}
ask-controllability: >-
  Test controllability and stabilizability, and find the reachable subspace, for the
  {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-observability: >-
  Test observability and detectability, and find the unobservable subspace, for the
  {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-pbh: >-
  Use the PBH test to find the {{ "uncontrollable" if "B" in given }} {{ "and the" if "B" in given and "C" in given }}
  {{ "unobservable" if "C" in given }} modes of the {{ "discrete-time" if discrete }} system
  {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-canonical-form: >-
  Find the change of coordinates ${{ options.coordinates }}$ that gives the
  {{ "modal (real Jordan)" if options.form == "modal" else options.form ~ " canonical" }} form of the system
  {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-place: >-
  Find a feedback $u = {{ "-" if negative }}Kx$ that
  {% if "poles" in given %}puts the {{ "poles" if poles.count > 1 else "pole" }} at {{ poles }}{% else %}gives the
  characteristic polynomial {{ polynomial }}{% endif %},
  {{ {"ackermann": "by Ackermann's formula", "ccf": "through the controllable canonical form",
  "matching": "by matching coefficients"}[options.method] }}, for the {{ "discrete-time" if discrete }} system
  {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-gramian: >-
  Find the {{ options.of }} Gramian over {% if infinite %}an infinite horizon{% elif discrete %}{{ horizon }}
  steps{% else %}the time from $0$ to {{ horizon }}{% endif %}, and say whether it is positive definite, for the
  {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-kalman-decomposition: >-
  Find coordinates ${{ options.coordinates }}$ that {{ {"both": "give the Kalman decomposition",
  "controllability": "split off the reachable part", "observability": "split off the observable part"}[options.of] }}
  of the system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-riccati: >-
  Find the stabilizing solution of the Riccati equation
  {% if discrete %}$A'PA - P - A'PB(R + B'PB)^-1 B'PA + Q = 0${% else %}$A'P + PA - PBR^-1 B'P + Q = 0${% endif %} for
  {{ "the system of part (" ~ system ~ ")," if system }}
