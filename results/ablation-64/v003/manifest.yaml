name: ablation-64
kind: error-rate
title: "What the soft output and the scaling each contribute, length 64"
seed: 1
half_iterations: 20
stop: {frame_errors: 200, max_frames: 150000}
training: {frames: 2000, min_frames: 60, max_frames: 100000}
curves:
  - name: scl-heuristic
    label: "SCL, heuristic"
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
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: heuristic
    ebn0_db: [2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7]
  - name: scl-constant
    label: "SCL, constant 0.25"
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
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.25
    ebn0_db: [2.0, 2.1, 2.2, 2.3, 2.4, 2.5]
  - name: scl-gmi
    label: "SCL, GMI"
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
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: gmi
    ebn0_db: [2.0, 2.1, 2.2, 2.3, 2.4, 2.5]
  - name: so-scl-heuristic
    label: "SO-SCL, heuristic"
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
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: heuristic
    ebn0_db: [1.9, 2.0, 2.1, 2.2, 2.3, 2.37]
  - name: so-scl-constant
    label: "SO-SCL, constant 0.65"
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
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.65
    ebn0_db: [1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: so-scl-gmi
    label: "SO-SCL, GMI"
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
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: gmi
    ebn0_db: [1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: chase-pyndiah
    label: "Chase, Pyndiah's scaling"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: pyndiah
    ebn0_db: [1.9, 2.0, 2.1, 2.2, 2.3, 2.4]
  - name: chase-gmi
    label: "Chase, GMI"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    ebn0_db: [1.9, 2.0, 2.1, 2.2, 2.3]
