# A cart on a rail, to be parked at 0. Edit this file, then run `covsteer solve` on it.
#
# The model is x[k+1] = A x[k] + B u[k] + c + D w[k], where w is white noise of unit covariance.
# The cost is the expected sum of x'Qx + u'Ru. Steps and indices count from 0.
version: 1
description: Park a cart
states: [position, velocity]      # optional names, for messages and plots
inputs: [force]
horizon: 30                       # N, the number of steps

dynamics:                         # any of these may vary in time: {perStep: [N entries]}
  A: [[1, 0.2], [0, 1]]
  B: [[0.02], [0.2]]
  D: 0.02                         # a number stands for that multiple of the identity
  # c: [0, 0]                     # optional drift

cost: {Q: 1, R: 1}

initial:
  mean: [5, 0]
  covariance: {diag: [0.25, 0.04]}

terminal:
  mean: [0, 0]
  covariance: {diag: [0.01, 0.01]}
  relation: atMost                # or equal

constraints:
  # P(a'u ≤ b) ≥ 1 − risk at each step. With a `reference` variance it is linearised there once.
  # Without one, the exact constraint is meant.
  - {name: braking, type: chance, variable: control, a: [-1], b: 4, risk: 0.05, reference: 0.25}

  # The other kinds:
  # - {type: box, variable: state, indices: [1], lower: [-2.5], upper: [2.5], risk: 0.01}
  # - {type: polytope, variable: state, a: [[-1, 0], [-1, -1]], b: [1, 1.5], jointRisk: 0.05}
  # - {type: norm, variable: control, limit: 6, risk: 0.01}
  # - {type: waypoint, step: 10, indices: [0], mean: [2]}
  # - {type: covarianceBound, variable: state, indices: [0], atMost: 0.05, steps: {from: 15, to: 30}}
