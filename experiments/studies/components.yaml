# yaml-language-server: $schema=../manifest.schema.json
name: components
kind: component
title: PAC and polar codes on their own, over AFF3CT's published curves
seed: 1
stop: {frame_errors: 500, max_frames: 2000000}
reference: ../reference/aff3ct.csv
# AFF3CT puts a 1 before the digits of its polynomial, so its 0o33 is 0o133.
x-pac: &pac {code: {type: pac, length: 128, dimension: 64, polynomial: [1, 0, 1, 1, 0, 1, 1]}}
curves:
  - <<: *pac
    name: pac-128-64-l8
    label: PAC (128,64), L = 8
    decoder: {type: scl, list_size: 8}
    ebn0_db: {from: 1.0, to: 3.5, step: 0.25}
  - <<: *pac
    name: pac-128-64-l128
    label: PAC (128,64), L = 128
    decoder: {type: scl, list_size: 128}
    bounds: [normal-approximation]
    ebn0_db: {from: 0.75, to: 2.75, step: 0.25}
  # Only the standard's sequence, without its input interleaver, parity-check bits or rate matching.
  - name: polar-5g-1024-512-sc
    label: polar (1024,512), 5G sequence only, SC
    code: {type: polar, length: 1024, dimension: 512, channel_order: 5g}
    decoder: sc
    ebn0_db: {from: 1.0, to: 3.5, step: 0.25}
profiles:
  quick: {stop: {frame_errors: 100, max_frames: 100000}}
