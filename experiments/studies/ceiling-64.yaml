# yaml-language-server: $schema=../manifest.schema.json
name: ceiling-64
kind: error-rate
title: SO-SCL and OSD against exact MAP component decoding
seed: 1
code: {type: ebch, length: 64, dimension: 51}
scaling: gmi
stop: {frame_errors: 200, max_frames: 400000}
training: {frames: 2000, min_frames: 60, max_frames: 100000}
reference: {files: [../reference/paper-cer.csv], experiment: cer-64}
curves:
  - name: so-scl-gmi-l8
    label: polar code of the paper, SO-SCL, L = 8
    code: ../codes/polar-64-51-6.yaml
    decoder: {type: so-scl, list_size: 8}
    ebn0_db: [1.6, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: best-l8
    label: eBCH, best automorphism, L = 8
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    stop: {frame_errors: 500}
    ebn0_db: [1.7, 1.8, 1.9, 2.0]
  - name: osd
    label: polar code of the paper, OSD, order 1
    code: ../codes/polar-64-51-6.yaml
    decoder: {type: osd, order: 1}
    ebn0_db: [1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: osd-2
    label: polar code of the paper, OSD, order 2
    code: ../codes/polar-64-51-6.yaml
    decoder: {type: osd, order: 2}
    ebn0_db: [1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - name: map
    label: eBCH, exact MAP
    decoder: {type: map}
    # A MAP frame costs about 100 SO-SCL frames.
    stop: {frame_errors: 50, max_frames: 4000}
    training: {frames: 200, min_frames: 10, max_frames: 600}
    ebn0_db: [1.6, 1.7, 1.8, 1.9]
profiles:
  quick:
    stop: {frame_errors: 20, max_frames: 200}
    training: {frames: 50, min_frames: 10, max_frames: 50}
  timing:
    stop: {frames: 1000}
    training: {frames: 200, min_frames: 10, max_frames: 200}
    curves:
      - {name: so-scl-gmi-l8, ebn0_db: 2.07}
      - {name: best-l8, ebn0_db: 1.95}
      - {name: osd, ebn0_db: 1.88}
      - {name: osd-2, ebn0_db: 1.84}
      - {name: map, ebn0_db: 1.82, stop: {frames: 100}}
