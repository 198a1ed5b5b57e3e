name: thresholds-256
kind: threshold
title: "Density-evolution thresholds of the length-256 product code"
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
half_iterations: 50
samples: 100000
curves:
  - name: escl-erase-l2
    label: "erase, SO-SCL output, L = 2"
    decoder: {type: escl, list_size: 2, rule: erase, soft_output: so-scl}
    search_db: [1.3, 2.5]
    group: "escl-erase-l{list_size}"
  - name: escl-erase-l4
    label: "erase, SO-SCL output, L = 4"
    decoder: {type: escl, list_size: 4, rule: erase, soft_output: so-scl}
    search_db: [1.3, 2.5]
    group: "escl-erase-l{list_size}"
  - name: escl-erase-l8
    label: "erase, SO-SCL output, L = 8"
    decoder: {type: escl, list_size: 8, rule: erase, soft_output: so-scl}
    search_db: [1.3, 2.5]
    group: "escl-erase-l{list_size}"
  - name: escl-paper-l2
    label: "paper, SO-SCL output, L = 2"
    decoder: {type: escl, list_size: 2, rule: paper, soft_output: so-scl}
    search_db: [1.3, 2.5]
    group: "escl-paper-l{list_size}"
  - name: escl-paper-l4
    label: "paper, SO-SCL output, L = 4"
    decoder: {type: escl, list_size: 4, rule: paper, soft_output: so-scl}
    search_db: [1.3, 2.5]
    group: "escl-paper-l{list_size}"
  - name: escl-paper-l8
    label: "paper, SO-SCL output, L = 8"
    decoder: {type: escl, list_size: 8, rule: paper, soft_output: so-scl}
    search_db: [1.3, 2.5]
    group: "escl-paper-l{list_size}"
  - name: escl-erase-list-l2
    label: "erase, list-only output, L = 2"
    decoder: {type: escl, list_size: 2, rule: erase, soft_output: scl}
    search_db: [1.3, 2.5]
    group: "escl-erase-list-l{list_size}"
  - name: escl-erase-list-l4
    label: "erase, list-only output, L = 4"
    decoder: {type: escl, list_size: 4, rule: erase, soft_output: scl}
    search_db: [1.3, 2.5]
    group: "escl-erase-list-l{list_size}"
  - name: escl-erase-list-l8
    label: "erase, list-only output, L = 8"
    decoder: {type: escl, list_size: 8, rule: erase, soft_output: scl}
    search_db: [1.3, 2.5]
    group: "escl-erase-list-l{list_size}"
reference:
  thresholds:
    - {list_size: 2, threshold_db: 2.2}
    - {list_size: 4, threshold_db: 2.03}
    - {list_size: 8, threshold_db: 1.93}
