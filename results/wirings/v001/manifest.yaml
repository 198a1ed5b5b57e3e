name: wirings
kind: error-rate
title: "A staircase, a zipper code and a higher-order staircase, at rate 0.87 and a latency of 131000 bits"
seed: 1
curves:
  - name: staircase-hard
    label: "staircase, iBDD"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: staircase, window: 8, iterations: 4, blocks: 100}
    decoder: {type: bdd}
    scaling: hard
    stop: {frame_errors: 30, max_frames: 3000}
    ebn0_db:
      step: 0.04
      until: {ber: 1e-7}
      from: 4.6
  - name: zipper-hard
    label: "zipper, iBDD"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: zipper, window: 8, iterations: 4, blocks: 100, tile: 16, delay: 1}
    decoder: {type: bdd}
    scaling: hard
    stop: {frame_errors: 30, max_frames: 3000}
    ebn0_db:
      step: 0.04
      until: {ber: 1e-7}
      from: 4.6
  - name: higher-order-hard
    label: "higher order, iBDD"
    code: {type: ebch, length: 256, dimension: 247, shorten: 55}
    structure:
      type: staircase
      window: 29
      iterations: 4
      blocks: 365
      ruler: [0, 1, 3]
    decoder: {type: bdd}
    scaling: hard
    stop: {frame_errors: 30, max_frames: 3000}
    ebn0_db:
      step: 0.04
      until: {ber: 1e-7}
      from: 4.6
  - name: staircase-soft
    label: "staircase, SO-SCL"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: staircase, window: 8, iterations: 2, blocks: 100}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.9
    skip_settled: 10.0
    stop: {frame_errors: 10, max_frames: 60}
    ebn0_db: [3.36, 3.39, 3.42, 3.45, 3.48]
  - name: zipper-soft
    label: "zipper, SO-SCL"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: zipper, window: 8, iterations: 2, blocks: 100, tile: 16, delay: 1}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.9
    skip_settled: 10.0
    stop: {frame_errors: 10, max_frames: 60}
    ebn0_db: [3.36, 3.39, 3.42, 3.45, 3.48]
  - name: higher-order-soft
    label: "higher order, SO-SCL"
    code: {type: ebch, length: 256, dimension: 247, shorten: 55}
    structure:
      type: staircase
      window: 29
      iterations: 1
      blocks: 365
      ruler: [0, 1, 3]
    decoder: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
    scaling: 0.6
    skip_settled: 10.0
    stop: {frame_errors: 5, max_frames: 15}
    ebn0_db: [3.27, 3.32, 3.37, 3.42]
figure: {x: channel_ber, legend: below}
table:
  columns: [rate, latency, decodings, ebn0_db, net_coding_gain_db]
  at: {ber: 0.00001}
