# yaml-language-server: $schema=../manifest.schema.json
name: asymmetric-256
kind: error-rate
title: Strong rows and weak columns at the size and rate of the paper's (256,171) squared
seed: 1
half_iterations: 20
scaling: gmi
training: {frames: 500, min_frames: 30, max_frames: 5000}
reference: {files: [../reference/paper-cer.csv], experiment: cer-256}
curves:
  - name: so-scl-gmi-l8
    label: (256,171,12) squared, the paper
    code: ../codes/polar-256-171-12.yaml
    decoder: {type: so-scl, list_size: 8}
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [1.8, 1.9, 1.95, 2.0, 2.05]
  - name: lists
    label: PAC (256,127,16) × eBCH (256,231,8), SO-SCL
    code: ../codes/pair-256-29337-128.yaml
    decoder:
      rows: &rows {type: so-scl, list_size: 8, implementation: fast}
      columns: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}
    stop: {frame_errors: 100, max_frames: 800000}
    ebn0_db: [1.15, 1.2, 1.25, 1.3, 1.35, 1.4, 1.45]
  # The factors of these two were tuned on seed 7.
  - name: best
    label: the same with OSD for the columns
    code: ../codes/pair-256-29337-128.yaml
    decoder: {rows: *rows, columns: osd}
    scaling: {rows: [1.2, 0.8, 0.7], columns: [1.3, 0.8, 0.65]}
    stop: {frame_errors: 100, max_frames: 800000}
    ebn0_db: [1.1, 1.15, 1.2, 1.25, 1.3, 1.35]
  - name: polished
    label: PAC (256,123,16) × eBCH (256,239,6), polished
    code: {rows: ../codes/pac-256-123-16.yaml, columns: {type: ebch, length: 256, dimension: 239}}
    decoder: {rows: *rows, columns: osd}
    scaling: {rows: [1.2, 0.6], columns: [1.5, 0.8, 0.65]}
    half_iterations: 16
    polish: true
    fallback:
      - {decoder: {rows: {type: so-scl, list_size: 32, implementation: fast}, columns: osd}, half_iterations: 24}
      - {decoder: {rows: {type: so-scl, list_size: 128}, columns: osd}, half_iterations: 30}
    bounds: [union]
    stop: {frame_errors: 25, max_frames: 400000}
    ebn0_db: [1.05, 1.1, 1.15, 1.3]
profiles:
  quick:
    stop: {frame_errors: 30, max_frames: 500}
    training: {frames: 120, min_frames: 10, max_frames: 240}
  timing:
    stop: {frames: 500}
    training: {frames: 120, min_frames: 10, max_frames: 240}
    curves:
      - {name: so-scl-gmi-l8, ebn0_db: [1.95, 2.0], stop: {frames: 300}}
      - {name: lists, ebn0_db: [1.25, 1.3]}
      - {name: best, ebn0_db: [1.21, 1.26]}
      - {name: polished, ebn0_db: [1.09, 1.14], stop: {frames: 1000}}
