name: ofec
kind: error-rate
title: "Soft decoders of OFEC, each with three soft passes and two hard ones"
seed: 1
code: {type: ebch, length: 256, dimension: 239, bit_order: highest-first}
stop: {frames: 4}
curves:
  - name: chase
    label: "Chase-Pyndiah, p = 6"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: chase-pyndiah, p: 6}
    scaling:
      alpha: [0.4]
      alpha_sign_only: [0.8, 1.2, 2.0]
    hard_passes: 2
    ebn0_db: [3.7]
  - name: so-scl
    label: "SO-SCL, L = 8"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: [1.0, 0.9, 1.0]
    hard_passes: 2
    ebn0_db: [3.7]
  - name: covered-space
    label: "covered-space Chase, p = 6"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: chase-pyndiah, p: 6, soft_output: covered-space, implementation: fast}
    scaling: [1.0, 0.9, 1.0]
    hard_passes: 2
    ebn0_db: [3.7]
  - name: so-scl-l32
    label: "SO-SCL, L = 32"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: so-scl, list_size: 32, automorphisms: best, implementation: fast}
    scaling: [1.0, 0.9, 1.0]
    hard_passes: 2
    ebn0_db: [3.7]
  - name: covered-space-p8
    label: "covered-space Chase, p = 8"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: chase-pyndiah, p: 8, soft_output: covered-space, implementation: fast}
    scaling: [1.0, 0.9, 1.0]
    hard_passes: 2
    ebn0_db: [3.7]
  - name: osd
    label: "OSD, order 1"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: osd, order: 1}
    scaling: [0.9, 0.8, 0.9]
    hard_passes: 2
    ebn0_db: [3.7]
  - name: osd-2
    label: "OSD, order 2"
    structure: {type: ofec, passes: 3, blocks: 450}
    decoder: {type: osd, order: 2}
    scaling: [0.9, 0.8, 0.9]
    hard_passes: 2
    ebn0_db: [3.7]
figure:
  x: channel_ber
  marks:
    - {x: 0.02, label: "threshold of the standard"}
