name: asymmetric-256
kind: error-rate
title: "Strong rows and weak columns at the size and rate of the paper's (256,171) squared"
seed: 1
half_iterations: 20
training: {frames: 500, min_frames: 30, max_frames: 5000}
curves:
  - name: so-scl-gmi-l8
    label: "(256,171,12) squared, the paper"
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
    stop: {frame_errors: 100, max_frames: 200000}
    ebn0_db: [1.8, 1.9, 1.95, 2.0, 2.05]
  - name: best
    label: "PAC (256,127,16) × eBCH (256,231,8)"
    code:
      rows:
        type: polar
        length: 256
        frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 56, 70, 71, 72, 73, 74, 75, 76, 77, 78, 80, 83, 86, 88, 102, 104, 134, 135, 136, 137, 138, 139, 140, 141, 142, 144, 147]
        dynamic:
          57: [55]
          58: [55]
          60: [55]
          64: [55, 59, 61, 62]
          65: [55, 59, 61, 62, 63]
          66: [63]
          67: [55, 61, 62]
          68: [55, 61, 62, 63]
          69: [55, 59, 61, 63]
          81: [79]
          82: [79]
          84: [79]
          85: [79]
          89: [87]
          90: [87]
          96: [91, 92, 93, 94]
          97: [91, 92, 93, 94, 95]
          98: [95]
          99: [92, 93, 94]
          100: [87, 93, 94, 95]
          101: [91, 92, 93, 95]
          105: [103]
          112: [103, 106, 107, 108, 109, 110]
          128: [106, 109, 110, 114, 116, 118, 121, 122, 123, 124, 125, 126]
          129: [103, 106, 107, 110, 111, 115, 117, 119, 122, 123, 124, 125, 126, 127]
          130: [103, 106, 111, 114, 120, 121, 122, 127]
          131: [103, 107, 109, 110, 111, 113, 114, 115, 116, 118, 124, 125, 126]
          132: [106, 108, 110, 113, 114, 115, 116, 117, 119, 125, 126, 127]
          133: [108, 109, 113, 115, 117, 120, 121, 122, 123, 124, 125, 127]
          145: [143]
          146: [143]
          148: [143]
          149: [143]
          152: [150]
          160: [150, 153, 154, 155, 156, 157, 158]
          161: [151, 154, 155, 156, 157, 158, 159]
          162: [150, 153, 154, 159]
          164: [151, 157, 158, 159]
          168: [153, 154, 155, 158, 159, 163, 165, 166]
          176: [166, 169, 170, 171, 172, 173, 174]
          192: [166, 167, 169, 170, 173, 174, 178, 180, 182, 185, 186, 187, 188, 189, 190]
          193: [150, 156, 157, 158, 163, 169, 170, 171, 174, 175, 179, 181, 183, 186, 187, 188, 189, 190, 191]
          194: [153, 154, 155, 158, 159, 163, 165, 166, 169, 170, 175, 178, 184, 185, 186, 191]
          196: [150, 153, 154, 155, 156, 157, 159, 165, 166, 170, 172, 174, 177, 178, 179, 180, 181, 183, 189, 190, 191]
          200: [167, 171, 172, 174, 175, 178, 180, 181, 182, 184, 185, 186, 187, 190, 191, 195, 197, 198]
          208: [198, 201, 202, 203, 204, 205, 206]
          224: [198, 199, 201, 202, 205, 206, 210, 212, 214, 217, 218, 219, 220, 221, 222]
      columns: {type: ebch, length: 256, dimension: 231}
    decoder:
      rows: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
      columns: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: gmi
    stop: {frame_errors: 100, max_frames: 800000}
    ebn0_db: [1.15, 1.2, 1.25, 1.3, 1.35, 1.4, 1.45]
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
