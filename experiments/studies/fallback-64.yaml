# yaml-language-server: $schema=../manifest.schema.json
name: fallback-64
kind: error-rate
title: Further attempts at a frame of eBCH(64,51) squared
seed: 1
code: {type: ebch, length: 64, dimension: 51}
stop: {frame_errors: 200, max_frames: 2000000}
training: {frames: 2000, min_frames: 60, max_frames: 100000}
reference: {files: [../reference/paper-cer.csv], experiment: cer-64}
# All settings were tuned on seed 7.
x-first: &first
  decoder: {type: osd, order: 1}
  scaling: [0.8, 0.7, 0.7, 0.68, 0.66, 0.64, 0.62, 0.6]
curves:
  - name: so-scl-gmi-l8
    label: the paper's code and decoder
    code: ../codes/polar-64-51-6.yaml
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    ebn0_db: [1.8, 1.9, 2.0, 2.1, 2.2, 2.3]
  - <<: *first
    name: first
    label: OSD of order 1 alone
    ebn0_db: [1.7, 1.8, 1.9, 2.0, 2.1]
  - <<: *first
    name: best
    label: then order 2
    fallback:
      - {decoder: {type: osd, order: 2, pairs_among: 16}, scaling: 0.65, half_iterations: 40, doubt: 3}
      - {decoder: {type: osd, order: 2, pairs_among: 32}, scaling: 0.6, half_iterations: 150, doubt: 3}
      - {decoder: {type: osd, order: 2, pairs_among: 51}, scaling: 0.8, half_iterations: 150, doubt: 3}
    bounds: [normal-approximation]
    ebn0_db: [1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2]
  - name: polished
    label: SO-SCL, then MAP, polished
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: [0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.67, 0.65, 0.62, 0.6]
    fallback:
      - decoder: {type: so-scl, list_size: 32, automorphisms: best, implementation: fast}
        scaling: 0.65
        doubt: 3
      - decoder: {type: map, implementation: fast}
        scaling: 0.85
        half_iterations: 150
        doubt: 3
    polish: true
    bounds: [union]
    stop: {frame_errors: 100, max_frames: 2000000}
    ebn0_db: [1.7, 1.8, 1.9, 1.95, 2.2]
  - name: ldpc-5g
    label: 5G LDPC (4096,2601), sum-product
    structure: {type: ldpc, standard: 5g, length: 4096, dimension: 2601}
    decoder: {type: bp, implementation: fast}
    stop: {frame_errors: 100, max_frames: 1000000}
    ebn0_db: [1.4, 1.5, 1.6, 1.7, 1.8, 1.9]
profiles:
  quick:
    stop: {frame_errors: 20, max_frames: 3000}
    training: {min_frames: 30, max_frames: 4000}
  timing:
    ebn0_db: 1.9
    stop: {frames: 10000}
