name: readings-256
kind: threshold
title: "Other readings of the paper's density evolution"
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
samples: 20000
curves:
  - name: erase-20-l2
    label: "erase, 20 half iterations, L = 2"
    decoder: {type: escl, list_size: 2, rule: erase, soft_output: so-scl}
    half_iterations: 20
    search_db: [1.3, 2.5]
    group: "erase-20-l{list_size}"
  - name: erase-20-l4
    label: "erase, 20 half iterations, L = 4"
    decoder: {type: escl, list_size: 4, rule: erase, soft_output: so-scl}
    half_iterations: 20
    search_db: [1.3, 2.5]
    group: "erase-20-l{list_size}"
  - name: erase-20-l8
    label: "erase, 20 half iterations, L = 8"
    decoder: {type: escl, list_size: 8, rule: erase, soft_output: so-scl}
    half_iterations: 20
    search_db: [1.3, 2.5]
    group: "erase-20-l{list_size}"
  - name: erase-10-l2
    label: "erase, 10 half iterations, L = 2"
    decoder: {type: escl, list_size: 2, rule: erase, soft_output: so-scl}
    half_iterations: 10
    search_db: [1.3, 2.5]
    group: "erase-10-l{list_size}"
  - name: erase-10-l4
    label: "erase, 10 half iterations, L = 4"
    decoder: {type: escl, list_size: 4, rule: erase, soft_output: so-scl}
    half_iterations: 10
    search_db: [1.3, 2.5]
    group: "erase-10-l{list_size}"
  - name: erase-10-l8
    label: "erase, 10 half iterations, L = 8"
    decoder: {type: escl, list_size: 8, rule: erase, soft_output: so-scl}
    half_iterations: 10
    search_db: [1.3, 2.5]
    group: "erase-10-l{list_size}"
  - name: erase-unscaled-l2
    label: "erase, α = 1, L = 2"
    decoder: {type: escl, list_size: 2, rule: erase, soft_output: so-scl}
    scaling: 1.0
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "erase-unscaled-l{list_size}"
  - name: erase-unscaled-l4
    label: "erase, α = 1, L = 4"
    decoder: {type: escl, list_size: 4, rule: erase, soft_output: so-scl}
    scaling: 1.0
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "erase-unscaled-l{list_size}"
  - name: erase-unscaled-l8
    label: "erase, α = 1, L = 8"
    decoder: {type: escl, list_size: 8, rule: erase, soft_output: so-scl}
    scaling: 1.0
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "erase-unscaled-l{list_size}"
  - name: erase-heuristic-l2
    label: "erase, heuristic scaling, L = 2"
    decoder: {type: escl, list_size: 2, rule: erase, soft_output: so-scl}
    scaling: heuristic
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "erase-heuristic-l{list_size}"
  - name: erase-heuristic-l4
    label: "erase, heuristic scaling, L = 4"
    decoder: {type: escl, list_size: 4, rule: erase, soft_output: so-scl}
    scaling: heuristic
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "erase-heuristic-l{list_size}"
  - name: erase-heuristic-l8
    label: "erase, heuristic scaling, L = 8"
    decoder: {type: escl, list_size: 8, rule: erase, soft_output: so-scl}
    scaling: heuristic
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "erase-heuristic-l{list_size}"
  - name: paper-unscaled-l2
    label: "paper, α = 1, L = 2"
    decoder: {type: escl, list_size: 2, rule: paper, soft_output: so-scl}
    scaling: 1.0
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "paper-unscaled-l{list_size}"
  - name: paper-unscaled-l4
    label: "paper, α = 1, L = 4"
    decoder: {type: escl, list_size: 4, rule: paper, soft_output: so-scl}
    scaling: 1.0
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "paper-unscaled-l{list_size}"
  - name: paper-unscaled-l8
    label: "paper, α = 1, L = 8"
    decoder: {type: escl, list_size: 8, rule: paper, soft_output: so-scl}
    scaling: 1.0
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "paper-unscaled-l{list_size}"
  - name: paper-heuristic-l2
    label: "paper, heuristic scaling, L = 2"
    decoder: {type: escl, list_size: 2, rule: paper, soft_output: so-scl}
    scaling: heuristic
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "paper-heuristic-l{list_size}"
  - name: paper-heuristic-l4
    label: "paper, heuristic scaling, L = 4"
    decoder: {type: escl, list_size: 4, rule: paper, soft_output: so-scl}
    scaling: heuristic
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "paper-heuristic-l{list_size}"
  - name: paper-heuristic-l8
    label: "paper, heuristic scaling, L = 8"
    decoder: {type: escl, list_size: 8, rule: paper, soft_output: so-scl}
    scaling: heuristic
    half_iterations: 50
    search_db: [1.3, 2.5]
    group: "paper-heuristic-l{list_size}"
reference:
  thresholds:
    - {list_size: 2, threshold_db: 2.2}
    - {list_size: 4, threshold_db: 2.03}
    - {list_size: 8, threshold_db: 1.93}
note: "The rule called paper tells the decoder that the hidden bit is 0, which flatters the all-zero codeword. Its thresholds only test a reading of the paper."
