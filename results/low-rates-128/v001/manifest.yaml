name: low-rates-128
kind: error-rate
title: "OSD against SO-SCL on squares of length 128, with 22 to 64 checks"
seed: 1
half_iterations: 20
stop: {frame_errors: 50, max_frames: 20000}
training: {frames: 300, min_frames: 20, max_frames: 1500}
curves:
  - name: ebch-106-so-scl
    label: "eBCH(128,106), SO-SCL"
    code: {type: ebch, length: 128, dimension: 106}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
  - name: ebch-106-osd-1
    label: "eBCH(128,106), OSD, order 1"
    code: {type: ebch, length: 128, dimension: 106}
    decoder: {type: osd, order: 1}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "ebch-106-osd-{order}"
  - name: ebch-106-osd-2
    label: "eBCH(128,106), OSD, order 2"
    code: {type: ebch, length: 128, dimension: 106}
    decoder: {type: osd, order: 2}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "ebch-106-osd-{order}"
  - name: ebch-85-so-scl
    label: "eBCH(128,85), SO-SCL"
    code: {type: ebch, length: 128, dimension: 85}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
  - name: ebch-85-osd-1
    label: "eBCH(128,85), OSD, order 1"
    code: {type: ebch, length: 128, dimension: 85}
    decoder: {type: osd, order: 1}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "ebch-85-osd-{order}"
  - name: ebch-85-osd-2
    label: "eBCH(128,85), OSD, order 2"
    code: {type: ebch, length: 128, dimension: 85}
    decoder: {type: osd, order: 2}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "ebch-85-osd-{order}"
  - name: polar-85-so-scl
    label: "polar (128,85), SO-SCL"
    code:
      type: polar
      length: 128
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 32, 33, 34, 35, 36, 37, 38, 40, 48, 64, 65, 66, 67, 68, 72, 80, 96]
      dynamic: {}
    decoder: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
  - name: polar-85-osd-1
    label: "polar (128,85), OSD, order 1"
    code:
      type: polar
      length: 128
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 32, 33, 34, 35, 36, 37, 38, 40, 48, 64, 65, 66, 67, 68, 72, 80, 96]
      dynamic: {}
    decoder: {type: osd, order: 1}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "polar-85-osd-{order}"
  - name: polar-85-osd-2
    label: "polar (128,85), OSD, order 2"
    code:
      type: polar
      length: 128
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 32, 33, 34, 35, 36, 37, 38, 40, 48, 64, 65, 66, 67, 68, 72, 80, 96]
      dynamic: {}
    decoder: {type: osd, order: 2}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "polar-85-osd-{order}"
  - name: pac-64-so-scl
    label: "PAC (128,64), SO-SCL"
    code:
      type: polar
      length: 128
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 19, 22, 24, 38, 40, 70, 72]
      dynamic:
        17: [15]
        18: [15]
        20: [15]
        21: [15]
        25: [23]
        26: [23]
        28: [23]
        32: [23, 27, 29, 30]
        33: [23, 27, 29, 30, 31]
        34: [31]
        35: [23, 29, 30]
        36: [23, 29, 30, 31]
        37: [23, 27, 29, 31]
        41: [39]
        42: [39]
        44: [39]
        48: [39, 43, 45, 46]
        49: [39, 43, 45, 46, 47]
        50: [47]
        52: [39, 45, 46, 47]
        56: [43, 46, 47, 51, 53, 54]
        64: [54, 57, 58, 59, 60, 61, 62]
        65: [43, 46, 47, 51, 53, 55, 58, 59, 60, 61, 62, 63]
        66: [43, 46, 47, 51, 53, 54, 57, 58, 63]
        67: [39, 45, 46, 51, 54, 60, 61, 62]
        68: [43, 46, 47, 51, 53, 55, 61, 62, 63]
        69: [54, 57, 58, 59, 60, 61, 63]
        73: [71]
        74: [71]
        76: [71]
        80: [71, 75, 77, 78]
        81: [71, 75, 77, 78, 79]
        82: [79]
        84: [71, 77, 78, 79]
        88: [75, 78, 79, 83, 85, 86]
        96: [86, 89, 90, 91, 92, 93, 94]
        97: [75, 78, 79, 83, 85, 87, 90, 91, 92, 93, 94, 95]
        98: [75, 78, 79, 83, 85, 86, 89, 90, 95]
        100: [75, 78, 79, 83, 85, 87, 93, 94, 95]
        104: [71, 77, 78, 83, 89, 90, 91, 94, 95, 99, 101, 102]
        112: [102, 105, 106, 107, 108, 109, 110]
    decoder: {type: so-scl, list_size: 8, automorphisms: none, implementation: fast}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
  - name: pac-64-osd-1
    label: "PAC (128,64), OSD, order 1"
    code:
      type: polar
      length: 128
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 19, 22, 24, 38, 40, 70, 72]
      dynamic:
        17: [15]
        18: [15]
        20: [15]
        21: [15]
        25: [23]
        26: [23]
        28: [23]
        32: [23, 27, 29, 30]
        33: [23, 27, 29, 30, 31]
        34: [31]
        35: [23, 29, 30]
        36: [23, 29, 30, 31]
        37: [23, 27, 29, 31]
        41: [39]
        42: [39]
        44: [39]
        48: [39, 43, 45, 46]
        49: [39, 43, 45, 46, 47]
        50: [47]
        52: [39, 45, 46, 47]
        56: [43, 46, 47, 51, 53, 54]
        64: [54, 57, 58, 59, 60, 61, 62]
        65: [43, 46, 47, 51, 53, 55, 58, 59, 60, 61, 62, 63]
        66: [43, 46, 47, 51, 53, 54, 57, 58, 63]
        67: [39, 45, 46, 51, 54, 60, 61, 62]
        68: [43, 46, 47, 51, 53, 55, 61, 62, 63]
        69: [54, 57, 58, 59, 60, 61, 63]
        73: [71]
        74: [71]
        76: [71]
        80: [71, 75, 77, 78]
        81: [71, 75, 77, 78, 79]
        82: [79]
        84: [71, 77, 78, 79]
        88: [75, 78, 79, 83, 85, 86]
        96: [86, 89, 90, 91, 92, 93, 94]
        97: [75, 78, 79, 83, 85, 87, 90, 91, 92, 93, 94, 95]
        98: [75, 78, 79, 83, 85, 86, 89, 90, 95]
        100: [75, 78, 79, 83, 85, 87, 93, 94, 95]
        104: [71, 77, 78, 83, 89, 90, 91, 94, 95, 99, 101, 102]
        112: [102, 105, 106, 107, 108, 109, 110]
    decoder: {type: osd, order: 1}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "pac-64-osd-{order}"
  - name: pac-64-osd-2
    label: "PAC (128,64), OSD, order 2"
    code:
      type: polar
      length: 128
      frozen: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 19, 22, 24, 38, 40, 70, 72]
      dynamic:
        17: [15]
        18: [15]
        20: [15]
        21: [15]
        25: [23]
        26: [23]
        28: [23]
        32: [23, 27, 29, 30]
        33: [23, 27, 29, 30, 31]
        34: [31]
        35: [23, 29, 30]
        36: [23, 29, 30, 31]
        37: [23, 27, 29, 31]
        41: [39]
        42: [39]
        44: [39]
        48: [39, 43, 45, 46]
        49: [39, 43, 45, 46, 47]
        50: [47]
        52: [39, 45, 46, 47]
        56: [43, 46, 47, 51, 53, 54]
        64: [54, 57, 58, 59, 60, 61, 62]
        65: [43, 46, 47, 51, 53, 55, 58, 59, 60, 61, 62, 63]
        66: [43, 46, 47, 51, 53, 54, 57, 58, 63]
        67: [39, 45, 46, 51, 54, 60, 61, 62]
        68: [43, 46, 47, 51, 53, 55, 61, 62, 63]
        69: [54, 57, 58, 59, 60, 61, 63]
        73: [71]
        74: [71]
        76: [71]
        80: [71, 75, 77, 78]
        81: [71, 75, 77, 78, 79]
        82: [79]
        84: [71, 77, 78, 79]
        88: [75, 78, 79, 83, 85, 86]
        96: [86, 89, 90, 91, 92, 93, 94]
        97: [75, 78, 79, 83, 85, 87, 90, 91, 92, 93, 94, 95]
        98: [75, 78, 79, 83, 85, 86, 89, 90, 95]
        100: [75, 78, 79, 83, 85, 87, 93, 94, 95]
        104: [71, 77, 78, 83, 89, 90, 91, 94, 95, 99, 101, 102]
        112: [102, 105, 106, 107, 108, 109, 110]
    decoder: {type: osd, order: 2}
    scaling: gmi
    ebn0_db:
      step: 0.1
      until: {cer: 0.01}
    group: "pac-64-osd-{order}"
figure: {legend: below}
