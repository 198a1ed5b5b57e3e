# yaml-language-server: $schema=manifest.schema.json
name: cer-256
kind: error-rate
title: Product codes of length 256², dimension 171² and distance 12²
seed: 1
code: codes/polar-256-171-12-published.yaml
half_iterations: 20
# Each curve has the frames for 100 errors above a CER of 1e-2, 50 above 1e-3, and 20 below.
stop: {frame_errors: 100, max_frames: 200000}
training: {frames: 500, min_frames: 30, max_frames: 5000}
samples: 100000
reference: {files: [reference/paper-cer.csv, reference/paper-thresholds.csv], experiment: cer-256}
figure: {y_label: CER}
curves:
  - name: so-scl-gmi-l8
    label: SO-SCL, GMI, L = 8
    style: {colour: red, line: solid, marker: open-circle}
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    ebn0_db: [1.65, 1.75, 1.8, 1.9, 1.95, 2.0, 2.05]
    stop: {max_frames: 800000}
    threshold: {decoder: {type: escl, list_size: 8, rule: erase}, search_db: [1.3, 2.5]}
  - name: so-scl-gmi-l4
    label: SO-SCL, GMI, L = 4
    style: {colour: green, line: solid, marker: open-square}
    decoder: {type: so-scl, list_size: 4}
    scaling: gmi
    ebn0_db: [1.8, 1.9, 2.0, 2.05, 2.1, 2.12]
    threshold: {decoder: {type: escl, list_size: 4, rule: erase}, search_db: [1.3, 2.5]}
  - name: so-scl-gmi-l2
    label: SO-SCL, GMI, L = 2
    style: {colour: blue, line: solid, marker: open-triangle}
    decoder: {type: so-scl, list_size: 2}
    scaling: gmi
    ebn0_db: [2.0, 2.1, 2.2, 2.3]
    threshold: {decoder: {type: escl, list_size: 2, rule: erase}, search_db: [1.3, 2.5]}
  - name: scl-heuristic-l8
    label: SCL, heuristic, L = 8
    style: {colour: red, line: dashed, marker: open-circle}
    decoder: {type: scl, list_size: 8}
    scaling: heuristic
    ebn0_db: [2.0, 2.1, 2.15, 2.2, 2.25, 2.3, 2.32]
  - name: scl-heuristic-l4
    label: SCL, heuristic, L = 4
    style: {colour: green, line: dashed, marker: open-square}
    decoder: {type: scl, list_size: 4}
    scaling: heuristic
    ebn0_db: [2.2, 2.3, 2.4, 2.45]
  - name: scl-heuristic-l2
    label: SCL, heuristic, L = 2
    style: {colour: blue, line: dashed, marker: open-triangle}
    decoder: {type: scl, list_size: 2}
    scaling: heuristic
    ebn0_db: [2.3, 2.4, 2.5, 2.6, 2.65]
profiles:
  quick:
    note: This quick profile uses the fast decoders and few frames, and ends each curve early.
    implementation: fast
    until: {cer: 6e-2}
    stop: {frame_errors: 20, max_frames: 500}
    training: {frames: 60, min_frames: 10, max_frames: 60}
    samples: 3000
