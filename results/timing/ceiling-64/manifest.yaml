name: ceiling-64
kind: error-rate
title: "SO-SCL and OSD against exact MAP component decoding"
seed: 1
half_iterations: 20
training: {frames: 200, min_frames: 10, max_frames: 200}
curves:
  - name: so-scl-gmi-l8
    label: "polar code of the paper, SO-SCL, L = 8"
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
    stop: {frames: 1000}
    ebn0_db: [2.07]
  - name: best-l8
    label: "eBCH, best automorphism, L = 8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: gmi
    stop: {frames: 1000}
    ebn0_db: [1.95]
  - name: osd
    label: "polar code of the paper, OSD, order 1"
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
    decoder: {type: osd, order: 1}
    scaling: gmi
    stop: {frames: 1000}
    ebn0_db: [1.88]
  - name: osd-2
    label: "polar code of the paper, OSD, order 2"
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
    decoder: {type: osd, order: 2}
    scaling: gmi
    stop: {frames: 1000}
    ebn0_db: [1.84]
  - name: map
    label: "eBCH, exact MAP"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: map}
    scaling: gmi
    stop: {frames: 100}
    ebn0_db: [1.82]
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
