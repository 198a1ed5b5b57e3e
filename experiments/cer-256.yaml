# yaml-language-server: $schema=manifest.schema.json
name: cer-256
kind: error-rate
title: Product codes of length 256², dimension 171² and distance 12²
seed: 1
code: codes/polar-256-171-12-published.yaml
half_iterations: 20
stop: {frame_errors: 100, max_frames: 20000}
training: {frames: 500, min_frames: 30, max_frames: 5000}
samples: 100000
reference: {files: [reference/paper-cer.csv, reference/paper-thresholds.csv], experiment: cer-256}
curves:
  - name: so-scl-gmi-l8
    label: SO-SCL, GMI, L = 8
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    ebn0_db: [1.65, 1.75, 1.8, 1.9, 1.95, 2.01]
    threshold: {decoder: {type: escl, list_size: 8, rule: erase}, search_db: [1.3, 2.5]}
  - name: so-scl-gmi-l4
    label: SO-SCL, GMI, L = 4
    decoder: {type: so-scl, list_size: 4}
    scaling: gmi
    ebn0_db: [1.8, 1.9, 2.0, 2.05, 2.11]
    threshold: {decoder: {type: escl, list_size: 4, rule: erase}, search_db: [1.3, 2.5]}
  - name: so-scl-gmi-l2
    label: SO-SCL, GMI, L = 2
    decoder: {type: so-scl, list_size: 2}
    scaling: gmi
    ebn0_db: [2.0, 2.1, 2.2, 2.28]
    threshold: {decoder: {type: escl, list_size: 2, rule: erase}, search_db: [1.3, 2.5]}
  - name: scl-heuristic-l8
    label: SCL, heuristic, L = 8
    decoder: {type: scl, list_size: 8}
    scaling: heuristic
    ebn0_db: [2.0, 2.1, 2.15, 2.2, 2.25, 2.3, 2.32]
  - name: scl-heuristic-l4
    label: SCL, heuristic, L = 4
    decoder: {type: scl, list_size: 4}
    scaling: heuristic
    ebn0_db: [2.2, 2.3, 2.4, 2.45]
  - name: scl-heuristic-l2
    label: SCL, heuristic, L = 2
    decoder: {type: scl, list_size: 2}
    scaling: heuristic
    ebn0_db: [2.3, 2.4, 2.5, 2.6, 2.65]
profiles:
  quick:
    note: >-
      This quick profile uses the fast decoders, fewer points and fewer frames. Its GMI factors are
      not trained, but are those of the committed result in the middle of each curve.
    stop: {frame_errors: 20, max_frames: 300}
    samples: 3000
    curves:
      - name: so-scl-gmi-l8
        decoder: {type: so-scl, list_size: 8, implementation: fast}
        scaling: [1.20, 1.13, 1.05, 1.00, 0.98, 0.96, 0.95, 0.93, 0.88, 0.87, 0.87, 0.83]
        ebn0_db: [1.8, 1.9, 1.95]
      - name: so-scl-gmi-l4
        decoder: {type: so-scl, list_size: 4, implementation: fast}
        scaling: [1.17, 1.16, 1.07, 1.01, 1.00, 1.00, 0.98, 0.98, 0.94, 0.95, 0.95, 0.96]
        ebn0_db: [1.9, 2.0, 2.05]
      - name: so-scl-gmi-l2
        decoder: {type: so-scl, list_size: 2, implementation: fast}
        scaling: [1.16, 1.16, 1.09, 1.09, 1.10, 1.08, 1.10, 1.07, 1.08, 1.08, 1.07, 1.06]
        ebn0_db: [2.1, 2.15, 2.2]
      - {name: scl-heuristic-l8, decoder: {type: scl, list_size: 8, implementation: fast}, ebn0_db: [2.15, 2.2, 2.25]}
      - {name: scl-heuristic-l4, decoder: {type: scl, list_size: 4, implementation: fast}, ebn0_db: [2.25, 2.3, 2.35]}
      - {name: scl-heuristic-l2, decoder: {type: scl, list_size: 2, implementation: fast}, ebn0_db: [2.45, 2.5, 2.55]}
