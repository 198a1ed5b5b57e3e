name: fallback-64
kind: error-rate
title: "Further attempts at a frame of eBCH(64,51) squared"
seed: 1
stop: {frames: 10000}
training: {frames: 2000, min_frames: 60, max_frames: 100000}
curves:
  - name: so-scl-gmi-l8
    label: "the paper's code and decoder"
    code:
      type: polar
      length: 64
      frozen: [0, 1, 2, 3, 4, 8, 16, 32]
      dynamic:
        33: [5, 6, 9, 24]
        34: [5, 9, 10, 12, 18, 24]
        36: [10, 17, 18, 20]
        40: [9, 10, 12, 20, 24]
        48: [5, 10, 17, 18, 24]
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: gmi
    half_iterations: 20
    ebn0_db: [1.9]
  - name: first
    label: "OSD of order 1 alone"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: [0.8, 0.7, 0.7, 0.68, 0.66, 0.64, 0.62, 0.6]
    half_iterations: 20
    ebn0_db: [1.9]
  - name: best
    label: "then order 2"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: [0.8, 0.7, 0.7, 0.68, 0.66, 0.64, 0.62, 0.6]
    half_iterations: 20
    fallback:
      - decoder: {type: osd, order: 2, pairs_among: 16}
        scaling: 0.65
        half_iterations: 40
        doubt: 3.0
      - decoder: {type: osd, order: 2, pairs_among: 32}
        scaling: 0.6
        half_iterations: 150
        doubt: 3.0
      - decoder: {type: osd, order: 2, pairs_among: 51}
        scaling: 0.8
        half_iterations: 150
        doubt: 3.0
    bounds: [normal-approximation]
    ebn0_db: [1.9]
  - name: polished
    label: "SO-SCL, then MAP, polished"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: [0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.67, 0.65, 0.62, 0.6]
    half_iterations: 20
    polish: true
    fallback:
      - decoder: {type: so-scl, list_size: 32, automorphisms: best, implementation: fast}
        scaling: 0.65
        half_iterations: 20
        doubt: 3.0
        polish: true
      - decoder: {type: map, implementation: fast}
        scaling: 0.85
        half_iterations: 150
        doubt: 3.0
        polish: true
    bounds: [union]
    ebn0_db: [1.9]
  - name: ldpc-5g
    label: "5G LDPC (4096,2601), sum-product"
    structure: {type: ldpc, standard: "5g", length: 4096, dimension: 2601}
    decoder: {type: bp, checks: sum-product, schedule: layered, iterations: 50, factor: 0.75, offset: 0.0, implementation: fast}
    ebn0_db: [1.9]
reference:
  experiment: cer-64
  cer:
    - {curve: chase-pyndiah-p5, ebn0_db: 1.6, cer: 0.879}
    - {curve: chase-pyndiah-p5, ebn0_db: 1.8, cer: 0.5}
    - {curve: chase-pyndiah-p5, ebn0_db: 1.9, cer: 0.301}
    - {curve: chase-pyndiah-p5, ebn0_db: 2.0, cer: 0.109}
    - {curve: chase-pyndiah-p5, ebn0_db: 2.1, cer: 0.039}
    - {curve: chase-pyndiah-p5, ebn0_db: 2.2, cer: 0.008467}
    - {curve: chase-pyndiah-p5, ebn0_db: 2.3, cer: 0.0016}
    - {curve: chase-pyndiah-p5, ebn0_db: 2.4, cer: 0.00013}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.6, cer: 0.694444}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.8, cer: 0.234}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.9, cer: 0.088}
    - {curve: so-scl-gmi-l8, ebn0_db: 2.0, cer: 0.0272129}
    - {curve: so-scl-gmi-l8, ebn0_db: 2.1, cer: 0.00559105}
    - {curve: so-scl-gmi-l8, ebn0_db: 2.2, cer: 0.0016875}
    - {curve: so-scl-gmi-l8, ebn0_db: 2.3, cer: 0.00015985}
    - {curve: so-scl-heuristic-l8, ebn0_db: 1.7, cer: 0.813492}
    - {curve: so-scl-heuristic-l8, ebn0_db: 1.8, cer: 0.602835}
    - {curve: so-scl-heuristic-l8, ebn0_db: 1.9, cer: 0.349141}
    - {curve: so-scl-heuristic-l8, ebn0_db: 2.0, cer: 0.143294}
    - {curve: so-scl-heuristic-l8, ebn0_db: 2.1, cer: 0.0399472}
    - {curve: so-scl-heuristic-l8, ebn0_db: 2.2, cer: 0.00699329}
    - {curve: so-scl-heuristic-l8, ebn0_db: 2.3, cer: 0.00103967}
    - {curve: so-scl-heuristic-l8, ebn0_db: 2.37, cer: 0.00022996}
    - {curve: scl-heuristic-l8, ebn0_db: 1.9, cer: 0.885}
    - {curve: scl-heuristic-l8, ebn0_db: 2.0, cer: 0.718254}
    - {curve: scl-heuristic-l8, ebn0_db: 2.1, cer: 0.47619}
    - {curve: scl-heuristic-l8, ebn0_db: 2.2, cer: 0.286}
    - {curve: scl-heuristic-l8, ebn0_db: 2.3, cer: 0.119048}
    - {curve: scl-heuristic-l8, ebn0_db: 2.4, cer: 0.0409672}
    - {curve: scl-heuristic-l8, ebn0_db: 2.5, cer: 0.0105}
    - {curve: scl-heuristic-l8, ebn0_db: 2.6, cer: 0.0021}
    - {curve: scl-heuristic-l8, ebn0_db: 2.7, cer: 0.00015995}
    - {curve: scl-heuristic-l8, ebn0_db: 2.8, cer: 0.0000133}
