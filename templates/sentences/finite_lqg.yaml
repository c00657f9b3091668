# LQG over a finite horizon.
finite-lqg-idea: >-
  By the separation principle the best controller applies the gain of the regulator to the estimate of the Kalman filter. Both gains vary in time:
  the regulator is found backwards from the horizon, and the filter forwards from the start. The regulator comes first.
finite-lqg-filter: >-
  The filter is next.{% if discrete %} Its update $xhat_k = xbar_k + L_k (y_k - C xbar_k{{ " - D u_k" if direct }})$ takes the covariance of the error from $Pbar_k$,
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
