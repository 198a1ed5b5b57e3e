name: scaling-64
kind: scaling
title: "Scaling factors that maximise the GMI, length 64"
seed: 1
code:
  type: polar
  length: 64
  frozen: [0, 1, 2, 3, 4, 8, 16, 32]
  dynamic:
    33: [5, 6, 9, 24]
    34: [5, 9, 10, 12, 18, 24]
    36: [10, 17, 18, 20]
    40: [9, 10, 12, 20, 24]
    48: [5, 10, 17, 18, 24]
half_iterations: 20
training: {frames: 20000, min_frames: 100, max_frames: 2000000}
curves:
  - name: so-scl-gmi-l8
    label: "SO-SCL, L = 8"
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: gmi
    ebn0_db: [2.3]
reference:
  scaling:
    - {half_iteration: 1, alpha: 0.96}
    - {half_iteration: 2, alpha: 0.92}
    - {half_iteration: 3, alpha: 0.88}
    - {half_iteration: 4, alpha: 0.83}
    - {half_iteration: 5, alpha: 0.75}
    - {half_iteration: 6, alpha: 0.69}
    - {half_iteration: 7, alpha: 0.66}
    - {half_iteration: 8, alpha: 0.6}
    - {half_iteration: 9, alpha: 0.59}
    - {half_iteration: 10, alpha: 0.58}
    - {half_iteration: 11, alpha: 0.6}
    - {half_iteration: 12, alpha: 0.51}
    - {half_iteration: 13, alpha: 0.52}
    - {half_iteration: 14, alpha: 0.48}
    - {half_iteration: 15, alpha: 0.47}
    - {half_iteration: 16, alpha: 0.46}
    - {half_iteration: 17, alpha: 0.51}
    - {half_iteration: 18, alpha: 0.49}
    - {half_iteration: 19, alpha: 0.51}
    - {half_iteration: 20, alpha: 0.47}
