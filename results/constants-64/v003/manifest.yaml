name: constants-64
kind: error-rate
title: "The best constant scaling factor, length 64"
seed: 2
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
stop: {frame_errors: 300, max_frames: 20000}
curves:
  - name: scl-0.175
    label: scl-0.175
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.175
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: scl-0.2
    label: scl-0.2
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.2
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: scl-0.225
    label: scl-0.225
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.225
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: scl-0.25
    label: scl-0.25
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.25
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: scl-0.275
    label: scl-0.275
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.275
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: scl-0.3
    label: scl-0.3
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.3
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: scl-0.35
    label: scl-0.35
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: 0.35
    ebn0_db: [2.2, 2.3]
    group: "scl-{scaling}"
  - name: so-scl-0.5
    label: so-scl-0.5
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.5
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
  - name: so-scl-0.55
    label: so-scl-0.55
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.55
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
  - name: so-scl-0.6
    label: so-scl-0.6
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.6
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
  - name: so-scl-0.65
    label: so-scl-0.65
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.65
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
  - name: so-scl-0.7
    label: so-scl-0.7
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.7
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
  - name: so-scl-0.75
    label: so-scl-0.75
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.75
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
  - name: so-scl-0.8
    label: so-scl-0.8
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: 0.8
    ebn0_db: [2.0, 2.1]
    group: "so-scl-{scaling}"
