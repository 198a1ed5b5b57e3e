name: fast
kind: error-rate
title: "The loss of each fast implementation against the exact one"
seed: 1
half_iterations: 20
curves:
  - name: exact-64-l8
    label: "64, L = 8, exact"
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
    training: {frames: 2000, min_frames: 60, max_frames: 100000}
    stop: {frame_errors: 400, max_frames: 1000000}
    ebn0_db: [2.0, 2.1, 2.2, 2.22]
  - name: fast-64-l8
    label: "64, L = 8, fast"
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
    decoder: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
    scaling: gmi
    training: {frames: 2000, min_frames: 60, max_frames: 100000}
    stop: {frame_errors: 400, max_frames: 1000000}
    ebn0_db: [2.0, 2.1, 2.2, 2.22]
  - name: exact-256-l2
    label: "256, L = 2, exact"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 76, 80, 81, 82, 84, 96, 97, 128, 129, 130, 132, 134, 136, 138, 144, 160, 192]
      dynamic:
        131: [100]
        133: [88]
        137: [88, 98, 104, 112]
        145: [88, 98, 100, 104, 112, 140]
        193: [98, 100, 104, 140, 152, 164, 168]
        194: [100, 104, 112, 146, 162, 168]
        196: [88, 100, 104, 112, 140, 161, 176]
        200: [88, 100, 104, 112, 161, 162, 164, 168, 176]
        208: [100, 104, 112, 146, 148, 152, 161, 168]
        224: [100, 104, 112, 140, 146, 148]
    decoder: {type: so-scl, list_size: 2, automorphisms: none}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [2.1, 2.2, 2.3]
  - name: fast-256-l2
    label: "256, L = 2, fast"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 76, 80, 81, 82, 84, 96, 97, 128, 129, 130, 132, 134, 136, 138, 144, 160, 192]
      dynamic:
        131: [100]
        133: [88]
        137: [88, 98, 104, 112]
        145: [88, 98, 100, 104, 112, 140]
        193: [98, 100, 104, 140, 152, 164, 168]
        194: [100, 104, 112, 146, 162, 168]
        196: [88, 100, 104, 112, 140, 161, 176]
        200: [88, 100, 104, 112, 161, 162, 164, 168, 176]
        208: [100, 104, 112, 146, 148, 152, 161, 168]
        224: [100, 104, 112, 140, 146, 148]
    decoder: {type: so-scl, list_size: 2, automorphisms: none, implementation: fast}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 100000}
    ebn0_db: [2.1, 2.2, 2.3]
  - name: exact-256-l4
    label: "256, L = 4, exact"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 76, 80, 81, 82, 84, 96, 97, 128, 129, 130, 132, 134, 136, 138, 144, 160, 192]
      dynamic:
        131: [100]
        133: [88]
        137: [88, 98, 104, 112]
        145: [88, 98, 100, 104, 112, 140]
        193: [98, 100, 104, 140, 152, 164, 168]
        194: [100, 104, 112, 146, 162, 168]
        196: [88, 100, 104, 112, 140, 161, 176]
        200: [88, 100, 104, 112, 161, 162, 164, 168, 176]
        208: [100, 104, 112, 146, 148, 152, 161, 168]
        224: [100, 104, 112, 140, 146, 148]
    decoder: {type: so-scl, list_size: 4, automorphisms: none}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [1.9, 2.0, 2.1, 2.12]
  - name: fast-256-l4
    label: "256, L = 4, fast"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 76, 80, 81, 82, 84, 96, 97, 128, 129, 130, 132, 134, 136, 138, 144, 160, 192]
      dynamic:
        131: [100]
        133: [88]
        137: [88, 98, 104, 112]
        145: [88, 98, 100, 104, 112, 140]
        193: [98, 100, 104, 140, 152, 164, 168]
        194: [100, 104, 112, 146, 162, 168]
        196: [88, 100, 104, 112, 140, 161, 176]
        200: [88, 100, 104, 112, 161, 162, 164, 168, 176]
        208: [100, 104, 112, 146, 148, 152, 161, 168]
        224: [100, 104, 112, 140, 146, 148]
    decoder: {type: so-scl, list_size: 4, automorphisms: none, implementation: fast}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 100000}
    ebn0_db: [1.9, 2.0, 2.1, 2.12]
  - name: exact-256-l8
    label: "256, L = 8, exact"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 76, 80, 81, 82, 84, 96, 97, 128, 129, 130, 132, 134, 136, 138, 144, 160, 192]
      dynamic:
        131: [100]
        133: [88]
        137: [88, 98, 104, 112]
        145: [88, 98, 100, 104, 112, 140]
        193: [98, 100, 104, 140, 152, 164, 168]
        194: [100, 104, 112, 146, 162, 168]
        196: [88, 100, 104, 112, 140, 161, 176]
        200: [88, 100, 104, 112, 161, 162, 164, 168, 176]
        208: [100, 104, 112, 146, 148, 152, 161, 168]
        224: [100, 104, 112, 140, 146, 148]
    decoder: {type: so-scl, list_size: 8, automorphisms: none}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [1.9, 1.95, 2.0, 2.05]
  - name: fast-256-l8
    label: "256, L = 8, fast"
    code:
      type: polar
      length: 256
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 48, 49, 50, 52, 56, 64, 65, 66, 67, 68, 69, 70, 72, 73, 74, 76, 80, 81, 82, 84, 96, 97, 128, 129, 130, 132, 134, 136, 138, 144, 160, 192]
      dynamic:
        131: [100]
        133: [88]
        137: [88, 98, 104, 112]
        145: [88, 98, 100, 104, 112, 140]
        193: [98, 100, 104, 140, 152, 164, 168]
        194: [100, 104, 112, 146, 162, 168]
        196: [88, 100, 104, 112, 140, 161, 176]
        200: [88, 100, 104, 112, 161, 162, 164, 168, 176]
        208: [100, 104, 112, 146, 148, 152, 161, 168]
        224: [100, 104, 112, 140, 146, 148]
    decoder: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 100000}
    ebn0_db: [1.9, 1.95, 2.0, 2.05]
  - name: exact-64-l16
    label: "eBCH 64, L = 16, exact"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 16, automorphisms: none}
    scaling: 0.65
    stop: {frame_errors: 200, max_frames: 40000}
    ebn0_db: [1.8, 1.9, 2.0]
  - name: fast-64-l16
    label: "eBCH 64, L = 16, fast"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 16, automorphisms: none, implementation: fast}
    scaling: 0.65
    stop: {frame_errors: 200, max_frames: 40000}
    ebn0_db: [1.8, 1.9, 2.0]
  - name: exact-64-l32
    label: "eBCH 64, L = 32, exact"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 32, automorphisms: none}
    scaling: 0.65
    stop: {frame_errors: 200, max_frames: 40000}
    ebn0_db: [1.8, 1.9, 2.0]
  - name: fast-64-l32
    label: "eBCH 64, L = 32, fast"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 32, automorphisms: none, implementation: fast}
    scaling: 0.65
    stop: {frame_errors: 200, max_frames: 40000}
    ebn0_db: [1.8, 1.9, 2.0]
  - name: exact-64-covered
    label: "eBCH 64, covered-space, exact"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 6, soft_output: covered-space}
    scaling: 0.65
    stop: {frame_errors: 200, max_frames: 40000}
    ebn0_db: [1.9, 2.0, 2.1]
  - name: fast-64-covered
    label: "eBCH 64, covered-space, fast"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 6, soft_output: covered-space, implementation: fast}
    scaling: 0.65
    stop: {frame_errors: 200, max_frames: 40000}
    ebn0_db: [1.9, 2.0, 2.1]
