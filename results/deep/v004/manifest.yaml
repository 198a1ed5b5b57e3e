name: deep
kind: error-rate
title: "Four codes of optical transport, simulated deep and extrapolated to a BER of 1e-15"
seed: 1
samples: 100000
curves:
  - name: g709
    label: "staircase of G.709"
    code: {type: bch, length: 1023, dimension: 993, extra_checks: 2, shorten: 1}
    structure: {type: staircase, window: 7, iterations: 4, blocks: 100, block_rows: 512}
    channel: {type: bsc}
    decoder: {type: bdd}
    scaling: hard
    bounds: [stall]
    stall: {plantings: 100000}
    extrapolate: {ber: 1e-15}
    stop: {frame_errors: 80, max_frames: 300000}
    crossover: [0.00495, 0.0049, 0.00485, 0.0048, 0.00477]
    threshold:
      decoder: {type: bdd, genie: true}
      search_db: [-2.0, 18.0]
  - name: zipper
    label: "zipper code of BCH(2000,1967)"
    code: {type: bch, length: 2047, dimension: 2014, shorten: 47}
    structure: {type: zipper, window: 6, iterations: 4, blocks: 100, tile: 100, delay: 1}
    channel: {type: bsc}
    decoder: {type: bdd}
    scaling: hard
    bounds: [stall]
    stall: {plantings: 100000}
    extrapolate: {ber: 1e-15}
    stop: {frame_errors: 80, max_frames: 200000}
    crossover: [0.00217, 0.00215, 0.00213, 0.00211]
    threshold:
      decoder: {type: bdd, genie: true}
      search_db: [-2.0, 18.0]
  - name: higher-order
    label: "higher-order staircase, S = 179"
    code: {type: ebch, length: 1024, dimension: 1013, shorten: 129}
    structure:
      type: staircase
      window: 36
      iterations: 4
      blocks: 1600
      ruler: [0, 1, 4, 9, 11]
    channel: {type: bsc}
    decoder: {type: bdd}
    scaling: hard
    extrapolate: {ber: 1e-15}
    stop: {frame_errors: 30, max_frames: 130000}
    crossover: [0.00382, 0.00378, 0.00374, 0.0037, 0.00367]
    threshold:
      decoder: {type: bdd, genie: true}
      search_db: [-2.0, 18.0]
  - name: concatenated
    label: "G.709 under the inner code of 400ZR"
    code: {type: bch, length: 1023, dimension: 993, extra_checks: 2, shorten: 1}
    structure: {type: staircase, window: 7, iterations: 4, blocks: 100, block_rows: 512}
    inner:
      code:
        type: polar
        length: 128
        frozen: [0]
        dynamic:
          117: [1, 2, 3, 4, 6, 8, 64, 65, 66, 67, 69, 71, 95, 99, 100, 101, 102, 103, 110, 111, 114]
          119: [63, 64]
          120: [1, 2, 3, 6, 16, 65, 66, 69, 79, 94, 98, 100, 101, 109, 111, 113, 114, 115, 118]
          121: [1, 2, 3, 6, 8, 16, 32, 65, 66, 69, 71, 79, 94, 95, 98, 100, 101, 102, 103, 113, 114, 115, 116]
          123: [1, 2, 3, 6, 8, 32, 63, 65, 66, 69, 71, 98, 100, 101, 102, 103, 109, 110, 113, 114, 115, 116]
          124: [2, 16, 65, 79, 96, 97, 110, 113, 116, 118, 122]
          125: [1, 3, 6, 16, 32, 66, 69, 79, 94, 95, 96, 97, 98, 100, 101, 111, 114, 115, 116]
          126: [1, 2, 4, 32, 64, 65, 67, 97, 98, 99, 109, 110, 112, 115, 116, 118, 122]
      decoder: {type: map, implementation: fast}
      depth: 2195
    decoder: {type: bdd}
    scaling: hard
    bounds: [stall]
    stall: {plantings: 100000}
    extrapolate: {ber: 1e-15}
    stop: {frame_errors: 30, max_frames: 2000}
    ebn0_db: [4.471, 4.479, 4.487, 4.495]
figure:
  x: ebn0_db
  y_range: [1e-15, 0.01]
  legend: below
table:
  columns: [rate, latency, ebn0_db, net_coding_gain_db, gap_db]
  at: {ber: 1e-15}
