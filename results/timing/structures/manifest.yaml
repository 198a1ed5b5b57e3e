name: structures
kind: error-rate
title: "eBCH(256,239) as a product, a staircase and OFEC, with soft and with hard decisions"
seed: 1
curves:
  - name: product
    label: "product, SO-SCL"
    code: {type: ebch, length: 256, dimension: 239}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.8
    half_iterations: 20
    stop: {frames: 200}
    ebn0_db: [3.65]
  - name: staircase
    label: "staircase, SO-SCL"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: staircase, window: 8, iterations: 2, blocks: 100}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.9
    skip_settled: 10.0
    stop: {frames: 4}
    ebn0_db: [3.41]
  - name: staircase-pac
    label: "staircase of PAC (256,239,4), SO-SCL"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 8]
      dynamic:
        9: [7]
        10: [7]
        12: [7]
        16: [7, 11, 13, 14]
        17: [7, 11, 13, 14, 15]
        18: [15]
        32: [7, 13, 14, 15, 20, 22, 25, 26, 27, 28, 29, 30]
        64: [7, 11, 13, 15, 21, 22, 24, 25, 28, 30, 31, 33, 35, 36, 37, 39, 40, 41, 42, 45, 46, 50, 52, 54, 57, 58, 59, 60, 61, 62]
        128: [7, 13, 14, 15, 20, 23, 27, 28, 30, 31, 34, 36, 37, 38, 40, 41, 42, 43, 46, 47, 51, 53, 55, 58, 59, 60, 61, 62, 63, 65, 71, 72, 73, 78, 81, 85, 86, 88, 89, 92, 94, 95, 97, 99, 100, 101, 103, 104, 105, 106, 109, 110, 114, 116, 118, 121, 122, 123, 124, 125, 126]
    structure: {type: staircase, window: 8, iterations: 2, blocks: 100}
    decoder: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
    scaling: 0.9
    skip_settled: 10.0
    stop: {frames: 4}
    ebn0_db: [3.41]
  - name: ofec
    label: "OFEC, SO-SCL"
    code: {type: ebch, length: 256, dimension: 239, bit_order: highest-first}
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: [1.0, 0.9, 1.0]
    hard_passes: 2
    stop: {frames: 4}
    ebn0_db: [3.8]
  - name: product-osd
    label: "product, OSD"
    code: {type: ebch, length: 256, dimension: 239}
    decoder: {type: osd, order: 1}
    scaling: 0.7
    half_iterations: 20
    stop: {frames: 200}
    ebn0_db: [3.45]
  - name: staircase-osd
    label: "staircase, OSD"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: staircase, window: 8, iterations: 2, blocks: 100}
    decoder: {type: osd, order: 1}
    scaling: 0.7
    skip_settled: 10.0
    stop: {frames: 4}
    ebn0_db: [3.17]
  - name: ofec-osd
    label: "OFEC, OSD"
    code: {type: ebch, length: 256, dimension: 239, bit_order: highest-first}
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: osd, order: 1}
    scaling: [0.9, 0.8, 0.9]
    hard_passes: 2
    stop: {frames: 4}
    ebn0_db: [3.54]
  - name: ibdd
    label: "product, iBDD"
    code: {type: ebch, length: 256, dimension: 239}
    decoder: {type: bdd}
    scaling: hard
    half_iterations: 20
    stop: {frames: 10000}
    ebn0_db: [5.1]
  - name: staircase-ibdd
    label: "staircase, iBDD"
    code: {type: ebch, length: 256, dimension: 239}
    structure: {type: staircase, window: 8, iterations: 4, blocks: 100}
    decoder: {type: bdd}
    scaling: hard
    stop: {frames: 200}
    ebn0_db: [5.0]
  - name: ofec-ibdd
    label: "OFEC, iBDD"
    code: {type: ebch, length: 256, dimension: 239, bit_order: highest-first}
    structure: {type: ofec, passes: 8, blocks: 900}
    decoder: {type: bdd}
    scaling: hard
    stop: {frames: 200}
    ebn0_db: [5.0]
reference:
  other_rates:
    - {curve: ibdd, axis: ebn0_db, x: 4.8, metric: ber, rate: 0.0027}
    - {curve: ibdd, axis: ebn0_db, x: 4.9, metric: ber, rate: 0.0005}
    - {curve: ibdd, axis: ebn0_db, x: 4.95, metric: ber, rate: 0.000089}
    - {curve: ibdd, axis: ebn0_db, x: 5.0, metric: ber, rate: 0.00002}
    - {curve: chase, axis: ebn0_db, x: 3.8, metric: ber, rate: 0.00065}
    - {curve: chase, axis: ebn0_db, x: 3.85, metric: ber, rate: 0.00005}
    - {curve: chase-nn, axis: ebn0_db, x: 3.7, metric: ber, rate: 0.00063}
    - {curve: chase-nn, axis: ebn0_db, x: 3.75, metric: ber, rate: 0.000072}
figure:
  y: [ber]
  legend: below
