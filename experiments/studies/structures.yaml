# yaml-language-server: $schema=../manifest.schema.json
name: structures
kind: error-rate
title: eBCH(256,239) as a product, a staircase and OFEC, with soft and with hard decisions
seed: 1
code: {type: ebch, length: 256, dimension: 239}
reference: ../reference/kit.csv
figure: {y: ber, legend: below}
x-soft: &soft
  decoder: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}
x-hard: &hard {decoder: bdd, scaling: hard}
x-staircase: &staircase
  structure: {type: staircase, window: 8, iterations: 2, blocks: 100}
  scaling: 0.9
  skip_settled: 10
  stop: {frame_errors: 10, max_frames: 30}
curves:
  - <<: *soft
    name: product
    label: product, SO-SCL
    scaling: 0.8
    stop: {frame_errors: 20, max_frames: 3000}
    ebn0_db: [3.45, 3.5, 3.55, 3.6, 3.65]
  - <<: [*soft, *staircase]
    name: staircase
    label: staircase, SO-SCL
    ebn0_db: [3.35, 3.38, 3.41, 3.44, 3.47]
  - <<: *staircase
    name: staircase-pac
    label: staircase of PAC (256,239,4), SO-SCL
    code: {type: pac, length: 256, dimension: 239, polynomial: [1, 0, 1, 1, 0, 1, 1], ties: reliable}
    decoder: {type: so-scl, list_size: 8, implementation: fast}
    # Runs that derail are rare, and it takes many to see one.
    stop: {frame_errors: 60, max_frames: 130}
    ebn0_db: [3.11, 3.14, 3.17, 3.2, 3.29, 3.35, 3.41]
  - <<: *soft
    name: ofec
    label: OFEC, SO-SCL
    structure: {type: ofec, passes: 3}
    code: &standard {type: ebch, length: 256, dimension: 239, bit_order: highest-first}
    scaling: [1, 0.9, 1]
    hard_passes: 2
    stop: {frame_errors: 20, max_frames: 4000}
    ebn0_db: [3.64, 3.68, 3.72, 3.76, 3.78, 3.8]
  # The factors of OSD were tuned on seed 7.
  - name: product-osd
    label: product, OSD
    decoder: osd
    scaling: 0.7
    stop: {frame_errors: 20, max_frames: 30000}
    ebn0_db: [3.25, 3.3, 3.35, 3.4, 3.45, 3.5]
  - <<: *staircase
    name: staircase-osd
    label: staircase, OSD
    decoder: osd
    scaling: 0.7
    stop: {frame_errors: 30, max_frames: 1000}
    ebn0_db: [3.12, 3.14, 3.16, 3.17, 3.18, 3.2]
  - name: ofec-osd
    label: OFEC, OSD
    structure: {type: ofec, passes: 3}
    code: *standard
    decoder: osd
    scaling: [0.9, 0.8, 0.9]
    hard_passes: 2
    stop: {frame_errors: 20, max_frames: 4000}
    ebn0_db: [3.42, 3.46, 3.48, 3.5, 3.52, 3.54, 3.56]
  - <<: *hard
    name: ibdd
    label: product, iBDD
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [4.7, 4.8, 4.9, 4.95, 5.0, 5.05, 5.1]
  - <<: *hard
    name: staircase-ibdd
    label: staircase, iBDD
    structure: {type: staircase, window: 8, iterations: 4, blocks: 100}
    stop: {frame_errors: 30, max_frames: 500}
    ebn0_db: [4.75, 4.8, 4.85, 4.9, 4.95, 5.0]
  - <<: *hard
    name: ofec-ibdd
    label: OFEC, iBDD
    structure: {type: ofec, passes: 8}
    code: *standard
    stop: {frame_errors: 30, max_frames: 300}
    ebn0_db: [4.75, 4.8, 4.85, 4.9, 4.95, 5.0]
profiles:
  quick: {stop: {frames: 2}}
  timing:
    stop: {frames: 4}
    curves:
      - {name: product, ebn0_db: 3.65, stop: {frames: 200}}
      - {name: staircase, ebn0_db: 3.41}
      - {name: staircase-pac, ebn0_db: 3.41}
      - {name: ofec, ebn0_db: 3.8}
      - {name: product-osd, ebn0_db: 3.45, stop: {frames: 200}}
      - {name: staircase-osd, ebn0_db: 3.17}
      - {name: ofec-osd, ebn0_db: 3.54}
      - {name: ibdd, ebn0_db: 5.1, stop: {frames: 10000}}
      - {name: staircase-ibdd, ebn0_db: 5.0, stop: {frames: 200}}
      - {name: ofec-ibdd, ebn0_db: 5.0, stop: {frames: 200}}
