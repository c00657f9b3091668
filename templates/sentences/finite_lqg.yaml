# LQG over a finite horizon, and the optimal observer from its start.
finite-lqg-idea: >-
  By the separation principle the best controller applies the gain of the regulator to the estimate of the Kalman filter. Both gains vary in time:
  the regulator is found backwards from the horizon, and the filter forwards from the start. The regulator comes first{{ "" if discrete else ", and its $P$ is called $P_c$" }}.
finite-lqg-filter: >-
  The filter is next{{ "" if discrete else ", and its $P$ is called $P_e$" }}.{% if discrete %} Its update $xhat_k = xbar_k + L_k (y_k - C xbar_k{{ " - D u_k" if direct }})$ takes the covariance of the error from $Pbar_k$,
  which starts at $Sigma_0$, to $Phat_k$.{% endif %}
finite-lqg-step: At $k = {{ k }}$,
finite-lqg-gains: >-
  The controller is $u_k = {{ "-" if negative }}K_k xhat_k$. From $k = 0$ on, with the $K_k$ one under the other and the $L_k$ side by side, the gains are
finite-lqg-law: >-
  The controller is $u = {{ "-" if negative }}K xhat$, with $diff(xhat, t) = A xhat + B u + L(y - C xhat{{ " - D u" if direct }})$ from
  $xhat(0) = {{ 0 if "x0" in implied else "x_0" }}$.
finite-lqg-start: With a known state and no noise, the expected cost would be
rubric-finite-lqg-start: The cost of the first state
finite-lqg-noise: The process noise of step $k$ adds the trace of ${{ W }}$ times the next cost matrix, in all
rubric-finite-lqg-noise: The cost of the process noise
finite-lqg-error: >-
  The error of the estimate adds the trace of $Phat_k K_k' S_k K_k$, where $S_k$ is the matrix that the gain $K_k$ inverts, in all
rubric-finite-lqg-error: The cost of the estimate's error
finite-lqg-running: The process noise and the error of the estimate add
rubric-finite-lqg-running: The cost of the noises
finite-lqg-integral: >-
  The least expected cost is $J_0 + {{ integral }}$, where the integral, which is left as it stands, is what the process noise and the error of the estimate add.

initial-weight-idea: >-
  Of all motions that could have given the measurements, this observer takes the one of least cost: $e_0' M_o e_0$ for its distance $e_0$ from the first
  guess, plus the {{ "sum" if discrete else "integral" }} of ${{ "v' Q_o v + w' R_o w" if weighted else "v' R_v^-1 v + w' Q_w^-1 w" }}$ for the error $v$ of the output and the disturbance $w$.
  A large $M_o$ trusts the first guess.
initial-weight: The Riccati equation therefore starts from the inverse of this weight,
rubric-initial-weight: The start of the Riccati equation
initial-weight-observer: >-
  The observer adds $L(y - C xhat)$ to a copy of the model, and starts at the first guess.
initial-weight-steps: >-
  Each update $xhat_k = xbar_k + L_k (y_k - C xbar_k)$ of the prediction takes $Pbar_k$ to $Phat_k$, and the model carries that one step on.
initial-weight-gains: The gains, side by side from $k = 0$ on, and the matrix before the last update are
