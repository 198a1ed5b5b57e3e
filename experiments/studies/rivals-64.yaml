# yaml-language-server: $schema=../manifest.schema.json
# The scalings are the best of rival-factors-64.yaml.
name: rivals-64
kind: error-rate
title: All decoders on eBCH(64,57) squared and on eBCH(64,51) squared
seed: 1
stop: {frame_errors: 100, max_frames: 100000}
training: {frames: 1000, min_frames: 30, max_frames: 10000}
bounds: [normal-approximation]
reference: {files: [../reference/sogrand.csv], rivals: [ldpc5g-4096-3249]}
x-57: &57 {code: {type: ebch, length: 64, dimension: 57}}
x-51: &51 {code: {type: ebch, length: 64, dimension: 51}}
curves:
  - <<: *57
    name: 57-pyndiah
    label: "(64,57), Chase-Pyndiah"
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    ebn0_db: {from: 2.7, to: 3.2, step: 0.1}
  - <<: *57
    name: 57-least-reliable
    label: "(64,57), Chase, least-reliable"
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.6
    ebn0_db: {from: 2.7, to: 3.1, step: 0.1}
  - <<: *57
    name: 57-covered-space
    label: "(64,57), Chase, covered-space"
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.6
    ebn0_db: {from: 2.7, to: 3.0, step: 0.1}
  - <<: *57
    name: 57-sogrand
    label: "(64,57), SOGRAND, L = 4"
    decoder: {type: sogrand, list_size: 4}
    scaling: 0.6
    ebn0_db: {from: 2.7, to: 3.0, step: 0.1}
    stop: {max_frames: 50000}
  - <<: *57
    name: 57-scl
    label: "(64,57), SCL, L = 8"
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: gmi
    ebn0_db: {from: 2.8, to: 3.2, step: 0.1}
  - <<: *57
    name: 57-so-scl
    label: "(64,57), SO-SCL, L = 8"
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.7
    ebn0_db: {from: 2.6, to: 3.0, step: 0.1}
  - <<: *57
    name: 57-so-scl-fast
    label: "(64,57), SO-SCL, L = 8, fast"
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.7
    ebn0_db: {from: 2.6, to: 3.0, step: 0.1}
  - <<: *57
    name: 57-osd
    label: "(64,57), OSD, order 1"
    decoder: {type: osd, order: 1}
    scaling: 0.7
    ebn0_db: {from: 2.6, to: 3.1, step: 0.1}
  - <<: *57
    name: 57-map
    label: "(64,57), MAP"
    decoder: {type: map, implementation: fast}
    scaling: gmi
    ebn0_db: {from: 2.6, to: 3.1, step: 0.1}
  - <<: *51
    name: 51-pyndiah
    label: "(64,51), Chase-Pyndiah"
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    ebn0_db: {from: 2.0, to: 2.4, step: 0.1}
  - <<: *51
    name: 51-least-reliable
    label: "(64,51), Chase, least-reliable"
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.3
    ebn0_db: {from: 2.4, to: 2.7, step: 0.1}
  - <<: *51
    name: 51-covered-space
    label: "(64,51), Chase, covered-space"
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.6
    ebn0_db: {from: 1.8, to: 2.2, step: 0.1}
  - <<: *51
    name: 51-sogrand
    label: "(64,51), SOGRAND, L = 4"
    decoder: {type: sogrand, list_size: 4}
    scaling: 0.6
    ebn0_db: [1.8, 1.9, 2.0]
    stop: {frame_errors: 30, max_frames: 2500}
  - <<: *51
    name: 51-scl
    label: "(64,51), SCL, L = 8"
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.25
    ebn0_db: {from: 2.0, to: 2.3, step: 0.1}
  - <<: *51
    name: 51-so-scl
    label: "(64,51), SO-SCL, L = 8"
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: gmi
    ebn0_db: {from: 1.8, to: 2.1, step: 0.1}
  - <<: *51
    name: 51-so-scl-fast
    label: "(64,51), SO-SCL, L = 8, fast"
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: gmi
    ebn0_db: {from: 1.8, to: 2.1, step: 0.1}
  - <<: *51
    name: 51-osd
    label: "(64,51), OSD, order 1"
    decoder: {type: osd, order: 1}
    scaling: 0.6
    ebn0_db: {from: 1.7, to: 2.1, step: 0.1}
  - <<: *51
    name: 51-osd-2
    label: "(64,51), OSD, order 2"
    decoder: {type: osd, order: 2}
    scaling: 0.7
    ebn0_db: {from: 1.7, to: 2.1, step: 0.1}
  - <<: *51
    name: 51-map
    label: "(64,51), MAP"
    decoder: {type: map, implementation: fast}
    scaling: 0.95
    ebn0_db: {from: 1.7, to: 1.9, step: 0.1}
    stop: {frame_errors: 50, max_frames: 10000}
profiles:
  quick:
    stop: {frame_errors: 10, max_frames: 100}
    training: {frames: 50, min_frames: 10, max_frames: 50}
  timing:
    stop: {frame_errors: 10, max_frames: 300}
    training: {frames: 200, min_frames: 10, max_frames: 200}
