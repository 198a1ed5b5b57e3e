name: cer-256
kind: error-rate
title: "Product codes of length 256², dimension 171² and distance 12²"
seed: 1
code:
  type: polar
  length: 256
  frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 80, 81, 82, 84, 96, 128, 129, 130, 132, 136, 138, 144, 160, 192]
  dynamic:
    76: [43]
    97: [88]
    131: [112]
    133: [104]
    134: [100]
    137: [98]
    145: [140]
    193: [161, 176]
    194: [146, 168]
    196: [146, 152, 161]
    200: [164]
    208: [162]
    224: [148]
half_iterations: 20
training: {frames: 500, min_frames: 30, max_frames: 5000}
samples: 100000
curves:
  - name: so-scl-gmi-l8
    label: "SO-SCL, GMI, L = 8"
    style: {colour: red, marker: open-circle, line: solid}
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: gmi
    stop: {frame_errors: 100, max_frames: 800000}
    ebn0_db: [1.65, 1.75, 1.8, 1.9, 1.95, 2.0, 2.05]
    threshold:
      decoder: {type: escl, list_size: 8, rule: erase, soft_output: so-scl}
      half_iterations: 50
      search_db: [1.3, 2.5]
  - name: so-scl-gmi-l4
    label: "SO-SCL, GMI, L = 4"
    style: {colour: green, marker: open-square, line: solid}
    decoder: {type: so-scl, list_size: 4, automorphisms: none}
    scaling: gmi
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [1.8, 1.9, 2.0, 2.05, 2.1, 2.12]
    threshold:
      decoder: {type: escl, list_size: 4, rule: erase, soft_output: so-scl}
      half_iterations: 50
      search_db: [1.3, 2.5]
  - name: so-scl-gmi-l2
    label: "SO-SCL, GMI, L = 2"
    style: {colour: blue, marker: open-triangle, line: solid}
    decoder: {type: so-scl, list_size: 2, automorphisms: none}
    scaling: gmi
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [2.0, 2.1, 2.2, 2.3]
    threshold:
      decoder: {type: escl, list_size: 2, rule: erase, soft_output: so-scl}
      half_iterations: 50
      search_db: [1.3, 2.5]
  - name: scl-heuristic-l8
    label: "SCL, heuristic, L = 8"
    style: {colour: red, marker: open-circle, line: dashed}
    decoder: {type: scl, list_size: 8, automorphisms: none}
    scaling: heuristic
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [2.0, 2.1, 2.15, 2.2, 2.25, 2.3, 2.32]
  - name: scl-heuristic-l4
    label: "SCL, heuristic, L = 4"
    style: {colour: green, marker: open-square, line: dashed}
    decoder: {type: scl, list_size: 4, automorphisms: none}
    scaling: heuristic
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [2.2, 2.3, 2.4, 2.45]
  - name: scl-heuristic-l2
    label: "SCL, heuristic, L = 2"
    style: {colour: blue, marker: open-triangle, line: dashed}
    decoder: {type: scl, list_size: 2, automorphisms: none}
    scaling: heuristic
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [2.3, 2.4, 2.5, 2.6, 2.65]
reference:
  experiment: cer-256
  cer:
    - {curve: scl-heuristic-l8, ebn0_db: 2.0, cer: 1.0}
    - {curve: scl-heuristic-l8, ebn0_db: 2.1, cer: 0.916667}
    - {curve: scl-heuristic-l8, ebn0_db: 2.15, cer: 0.645833}
    - {curve: scl-heuristic-l8, ebn0_db: 2.2, cer: 0.15625}
    - {curve: scl-heuristic-l8, ebn0_db: 2.25, cer: 0.0456349}
    - {curve: scl-heuristic-l8, ebn0_db: 2.3, cer: 0.00138889}
    - {curve: scl-heuristic-l8, ebn0_db: 2.32, cer: 0.00021993}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.65, cer: 1.0}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.75, cer: 0.947917}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.8, cer: 0.744792}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.9, cer: 0.116071}
    - {curve: so-scl-gmi-l8, ebn0_db: 1.95, cer: 0.014881}
    - {curve: so-scl-gmi-l8, ebn0_db: 2.0, cer: 0.00119048}
    - {curve: so-scl-gmi-l8, ebn0_db: 2.05, cer: 0.00004}
    - {curve: scl-heuristic-l2, ebn0_db: 2.3, cer: 1.0}
    - {curve: scl-heuristic-l2, ebn0_db: 2.4, cer: 0.961538}
    - {curve: scl-heuristic-l2, ebn0_db: 2.5, cer: 0.32}
    - {curve: scl-heuristic-l2, ebn0_db: 2.6, cer: 0.006}
    - {curve: scl-heuristic-l2, ebn0_db: 2.65, cer: 0.00034916}
    - {curve: so-scl-gmi-l2, ebn0_db: 2.0, cer: 0.986842}
    - {curve: so-scl-gmi-l2, ebn0_db: 2.1, cer: 0.5625}
    - {curve: so-scl-gmi-l2, ebn0_db: 2.2, cer: 0.04}
    - {curve: so-scl-gmi-l2, ebn0_db: 2.3, cer: 0.0002}
    - {curve: scl-heuristic-l4, ebn0_db: 2.2, cer: 0.98}
    - {curve: scl-heuristic-l4, ebn0_db: 2.3, cer: 0.434}
    - {curve: scl-heuristic-l4, ebn0_db: 2.4, cer: 0.011}
    - {curve: scl-heuristic-l4, ebn0_db: 2.45, cer: 0.00006}
    - {curve: so-scl-gmi-l4, ebn0_db: 1.8, cer: 1.0}
    - {curve: so-scl-gmi-l4, ebn0_db: 1.9, cer: 0.745192}
    - {curve: so-scl-gmi-l4, ebn0_db: 2.0, cer: 0.111842}
    - {curve: so-scl-gmi-l4, ebn0_db: 2.1, cer: 0.00049603}
    - {curve: so-scl-gmi-l4, ebn0_db: 2.12, cer: 0.00009968}
  thresholds:
    - {list_size: 2, threshold_db: 2.2}
    - {list_size: 4, threshold_db: 2.03}
    - {list_size: 8, threshold_db: 1.93}
figure:
  y_label: [CER]
