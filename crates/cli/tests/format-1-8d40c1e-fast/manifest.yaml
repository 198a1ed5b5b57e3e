name: long
kind: error-rate
title: long
seed: 1
code: {type: ebch, length: 32, dimension: 21}
half_iterations: 6
stop: {frames: 300}
curves:
  - name: a
    label: a
    decoder: {type: so-scl, list_size: 16, automorphisms: none, implementation: fast}
    scaling: 0.6
    ebn0_db: [1.2]
