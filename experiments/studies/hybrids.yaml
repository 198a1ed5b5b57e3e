# yaml-language-server: $schema=../manifest.schema.json
name: hybrids
kind: error-rate
title: Decoding rules between hard and soft decisions, on the product of eBCH(256,239)
python: sabm.py
seed: 1
code: {type: ebch, length: 256, dimension: 239}
half_iterations: 20
stop: {frame_errors: 30, max_frames: 100000}
figure: {y: ber, y_range: [1e-7, 2e-2], legend: below}
curves:
  - name: ibdd
    label: iBDD
    decoder: bdd
    scaling: hard
    ebn0_db: {from: 4.7, to: 5.15, step: 0.05}
  - name: anchor
    label: anchor decoding
    decoder: anchor
    ebn0_db: [4.65, 4.7, 4.75, 4.79, 4.83, 4.87, 4.91, 4.95]
  - name: genie
    label: genie
    decoder: {type: bdd, genie: true}
    scaling: hard
    ebn0_db: [4.56, 4.6, 4.64, 4.68, 4.72, 4.76, 4.8, 4.84]
  - name: scaled
    label: scaled reliability
    decoder: bdd
    scaling: gmi
    hard_passes: 4
    training: {frames: 100, max_frames: 400}
    stop: {max_frames: 20000}
    ebn0_db: {from: 4.55, to: 4.9, step: 0.05}
  - name: sabm
    label: SABM
    decoder: sabm
    stop: {frame_errors: 15, max_frames: 4000}
    ebn0_db: {from: 4.4, to: 4.7, step: 0.05}
  - name: drsd
    label: DRSD, 20 iterations
    decoder: drsd
    half_iterations: 40
    stop: {frame_errors: 15, max_frames: 8000}
    ebn0_db: {from: 4.05, to: 4.3, step: 0.05}
  - name: soft
    label: SO-SCL, L = 8
    decoder: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}
    scaling: 0.8
    stop: {frame_errors: 15, max_frames: 2000}
    ebn0_db: [3.45, 3.5, 3.55, 3.6, 3.65]
profiles:
  quick: {stop: {frames: 10}, training: {frames: 30, max_frames: 30}}
