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
figure: {y_label: CER}
curves:
  - name: so-scl-gmi-l8
    label: SO-SCL, GMI scaling
    style: {colour: red, line: solid, marker: open-circle}
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    ebn0_db: [1.6, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: so-scl-heuristic-l8
    label: SO-SCL, heuristic scaling
    style: {colour: red, line: dashed, marker: open-triangle}
    decoder: {type: so-scl, list_size: 8}
    scaling: heuristic
    ebn0_db: [1.7, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3, 2.37]
  - name: scl-heuristic-l8
    label: SCL, heuristic scaling
    style: {colour: blue, line: dashed, marker: open-square}
    decoder: {type: scl, list_size: 8}
    scaling: heuristic
    ebn0_db: {from: 1.9, to: 2.8, step: 0.1}
  - name: chase-pyndiah-p5
    label: eBCH, Chase-Pyndiah
    style: {colour: green, line: solid, marker: open-diamond}
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: pyndiah
    ebn0_db: [1.6, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3, 2.4]
profiles:
  quick:
    note: This quick profile uses the fast decoders and few frames, and ends each curve early.
    implementation: fast
    until: {cer: 1e-2}
    stop: {frame_errors: 50, max_frames: 4000}
    training: {frames: 500, min_frames: 30, max_frames: 1000}
