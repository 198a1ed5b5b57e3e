# yaml-language-server: $schema=../manifest.schema.json
name: deep
kind: error-rate
title: Four codes of optical transport, simulated deep and extrapolated to a BER of 1e-15
seed: 1
decoder: bdd
scaling: hard
extrapolate: {ber: 1e-15}
stall: {plantings: 100000}
figure: {x: ebn0_db, y_range: [1e-15, 1e-2], legend: below}
table: {columns: [rate, latency, ebn0_db, net_coding_gain_db, gap_db], at: {ber: 1e-15}}
x-g709: &g709
  code: {type: bch, length: 1023, t: 3, extra_checks: 2, shorten: 1}
  structure: {type: staircase, block_rows: 512, window: 7, iterations: 4, blocks: 100}
x-genie: &genie {decoder: {type: bdd, genie: true}}
curves:
  - <<: *g709
    name: g709
    label: staircase of G.709
    channel: bsc
    bounds: [stall]
    threshold: *genie
    stop: {frame_errors: 80, max_frames: 300000}
    crossover: [4.95e-3, 4.9e-3, 4.85e-3, 4.8e-3, 4.77e-3]
  - name: zipper
    label: zipper code of BCH(2000,1967)
    code: {type: bch, length: 2047, t: 3, shorten: 47}
    structure: {type: zipper, tile: 100, window: 6, iterations: 4, blocks: 100}
    channel: bsc
    bounds: [stall]
    threshold: *genie
    stop: {frame_errors: 80, max_frames: 200000}
    crossover: [2.17e-3, 2.15e-3, 2.13e-3, 2.11e-3]
  - name: higher-order
    label: higher-order staircase, S = 179
    code: {type: ebch, length: 1024, t: 1, shorten: 129}
    structure: {type: staircase, ruler: [0, 1, 4, 9, 11], window: 36, iterations: 4, blocks: 1600}
    channel: bsc
    threshold: *genie
    stop: {frame_errors: 30, max_frames: 130000}
    crossover: [3.82e-3, 3.78e-3, 3.74e-3, 3.7e-3, 3.67e-3]
  - <<: *g709
    name: concatenated
    label: G.709 under the inner code of 400ZR
    inner:
      code: {type: linear, parity_check: ../codes/hamming-128-119.txt, bit_reversed: false}
      decoder: {type: map, implementation: fast}
    bounds: [stall]
    stop: {frame_errors: 30, max_frames: 2000}
    ebn0_db: [4.471, 4.479, 4.487, 4.495]
profiles:
  quick: {stop: {frame_errors: 10, max_frames: 2}, stall: {plantings: 100}}
