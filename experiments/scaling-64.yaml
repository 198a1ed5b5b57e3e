# yaml-language-server: $schema=manifest.schema.json
name: scaling-64
kind: scaling
title: Scaling factors that maximise the GMI, length 64
seed: 1
code: codes/polar-64-51-6.yaml
half_iterations: 20
# About one frame in 4000 enters the last half iteration.
training: {frames: 20000, min_frames: 100, max_frames: 2000000}
reference: reference/paper-scaling.csv
curves:
  - name: so-scl-gmi-l8
    label: SO-SCL, L = 8
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    ebn0_db: [2.3]
profiles:
  quick:
    note: "This quick profile uses the fast decoder and fewer frames, so its late factors are held."
    implementation: fast
    training: {frames: 2000, min_frames: 30, max_frames: 6000}
