# yaml-language-server: $schema=manifest.schema.json
name: cer-64
kind: error-rate
title: Product codes of length 64², dimension 51² and distance 6²
seed: 1
code: codes/polar-64-51-6.yaml
half_iterations: 20
stop: {frame_errors: 200, max_frames: 2000000}
training: {frames: 2000, min_frames: 60, max_frames: 100000}
reference: {files: [reference/paper-cer.csv], experiment: cer-64}
curves:
  - name: so-scl-gmi-l8
    label: SO-SCL, GMI scaling
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    ebn0_db: [1.6, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: so-scl-heuristic-l8
    label: SO-SCL, heuristic scaling
    decoder: {type: so-scl, list_size: 8}
    scaling: heuristic
    ebn0_db: [1.7, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3, 2.37]
  - name: scl-heuristic-l8
    label: SCL, heuristic scaling
    decoder: {type: scl, list_size: 8}
    scaling: heuristic
    ebn0_db: {from: 1.9, to: 2.8, step: 0.1}
  - name: chase-pyndiah-p5
    label: eBCH, Chase-Pyndiah
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: pyndiah
    ebn0_db: [1.6, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3, 2.4]
profiles:
  quick:
    note: >-
      This quick profile uses the fast decoders, fewer points and fewer frames. Its GMI factors are
      not trained, but are those of the committed result at 2.0 dB.
    stop: {frame_errors: 50, max_frames: 4000}
    curves:
      - name: so-scl-gmi-l8
        decoder: &fast {type: so-scl, list_size: 8, implementation: fast}
        scaling: [0.96, 0.91, 0.84, 0.79, 0.76, 0.71, 0.67, 0.63, 0.62, 0.60, 0.59, 0.58]
        ebn0_db: [1.6, 1.8, 2.0, 2.1]
      - {name: so-scl-heuristic-l8, decoder: *fast, ebn0_db: [1.8, 2.0, 2.1, 2.2]}
      - {name: scl-heuristic-l8, decoder: {type: scl, list_size: 8, implementation: fast}, ebn0_db: [2.0, 2.2, 2.4, 2.5]}
      - {name: chase-pyndiah-p5, ebn0_db: [1.8, 2.0, 2.1, 2.2]}
