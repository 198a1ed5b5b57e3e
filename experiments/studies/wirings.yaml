# yaml-language-server: $schema=../manifest.schema.json
name: wirings
kind: error-rate
title: A staircase, a zipper code and a higher-order staircase, at rate 0.87 and a latency of 131000 bits
seed: 1
code: {type: ebch, length: 256, t: 2}
figure: {x: channel_ber, legend: below}
table: {columns: [rate, latency, decodings, ebn0_db, net_coding_gain_db], at: {ber: 1e-5}}
x-hard: &hard
  decoder: bdd
  scaling: hard
  stop: {frame_errors: 30, max_frames: 3000}
  ebn0_db: {from: 4.6, step: 0.04, until: {ber: 1e-7}}
x-soft: &soft
  decoder: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}
  scaling: 0.9
  skip_settled: 10
  stop: {frame_errors: 10, max_frames: 60}
  ebn0_db: [3.36, 3.39, 3.42, 3.45, 3.48]
x-hamming: &hamming
  code: {type: ebch, length: 256, t: 1, shorten: 55}
curves:
  - <<: *hard
    name: staircase-hard
    label: staircase, iBDD
    structure: {type: staircase, window: 8, iterations: 4, blocks: 100}
  - <<: *hard
    name: zipper-hard
    label: zipper, iBDD
    structure: {type: zipper, tile: 16, window: 8, iterations: 4, blocks: 100}
  - <<: [*hamming, *hard]
    name: higher-order-hard
    label: higher order, iBDD
    structure: {type: staircase, ruler: [0, 1, 3], window: 29, iterations: 4, blocks: 365}
  - <<: *soft
    name: staircase-soft
    label: staircase, SO-SCL
    structure: {type: staircase, window: 8, iterations: 2, blocks: 100}
  - <<: *soft
    name: zipper-soft
    label: zipper, SO-SCL
    structure: {type: zipper, tile: 16, window: 8, iterations: 2, blocks: 100}
  - <<: [*hamming, *soft]
    name: higher-order-soft
    label: higher order, SO-SCL
    structure: {type: staircase, ruler: [0, 1, 3], window: 29, iterations: 1, blocks: 365}
    decoder: {type: so-scl, list_size: 8, implementation: fast}
    scaling: 0.6
    stop: {frame_errors: 5, max_frames: 15}
    ebn0_db: [3.27, 3.32, 3.37, 3.42]
profiles:
  quick: {stop: {frame_errors: 2, max_frames: 2}}
