# yaml-language-server: $schema=../manifest.schema.json
name: fast
kind: error-rate
title: The loss of each fast implementation against the exact one
seed: 1
scaling: gmi
x-64: &64
  code: ../codes/polar-64-51-6.yaml
  stop: {frame_errors: 400, max_frames: 1000000}
  training: {frames: 2000, min_frames: 60, max_frames: 100000}
  ebn0_db: [2.0, 2.1, 2.2, 2.22]
x-256: &256
  code: ../codes/polar-256-171-12.yaml
  stop: {frame_errors: 100, max_frames: 200000}
  training: {frames: 500, min_frames: 30, max_frames: 5000}
x-l2: &l2 {<<: *256, ebn0_db: [2.1, 2.2, 2.3]}
x-l4: &l4 {<<: *256, ebn0_db: [1.9, 2.0, 2.1, 2.12]}
x-l8: &l8 {<<: *256, ebn0_db: [1.9, 1.95, 2.0, 2.05]}
x-ebch: &ebch
  code: {type: ebch, length: 64, dimension: 51}
  scaling: 0.65
  stop: {frame_errors: 200, max_frames: 40000}
x-long: &long {<<: *ebch, ebn0_db: [1.8, 1.9, 2.0]}
x-covered: &covered {<<: *ebch, ebn0_db: [1.9, 2.0, 2.1]}
curves:
  - {<<: *64, name: exact-64-l8, label: "64, L = 8, exact", decoder: {type: so-scl, list_size: 8}}
  - {<<: *64, name: fast-64-l8, label: "64, L = 8, fast", decoder: {type: so-scl, list_size: 8, implementation: fast}}
  - {<<: *l2, name: exact-256-l2, label: "256, L = 2, exact", decoder: {type: so-scl, list_size: 2}}
  - {<<: *l2, name: fast-256-l2, label: "256, L = 2, fast", stop: {frame_errors: 100, max_frames: 100000}, decoder: {type: so-scl, list_size: 2, implementation: fast}}
  - {<<: *l4, name: exact-256-l4, label: "256, L = 4, exact", decoder: {type: so-scl, list_size: 4}}
  - {<<: *l4, name: fast-256-l4, label: "256, L = 4, fast", stop: {frame_errors: 100, max_frames: 100000}, decoder: {type: so-scl, list_size: 4, implementation: fast}}
  - {<<: *l8, name: exact-256-l8, label: "256, L = 8, exact", decoder: {type: so-scl, list_size: 8}}
  - {<<: *l8, name: fast-256-l8, label: "256, L = 8, fast", stop: {frame_errors: 100, max_frames: 100000}, decoder: {type: so-scl, list_size: 8, implementation: fast}}
  - {<<: *long, name: exact-64-l16, label: "eBCH 64, L = 16, exact", decoder: {type: so-scl, list_size: 16}}
  - {<<: *long, name: fast-64-l16, label: "eBCH 64, L = 16, fast", decoder: {type: so-scl, list_size: 16, implementation: fast}}
  - {<<: *long, name: exact-64-l32, label: "eBCH 64, L = 32, exact", decoder: {type: so-scl, list_size: 32}}
  - {<<: *long, name: fast-64-l32, label: "eBCH 64, L = 32, fast", decoder: {type: so-scl, list_size: 32, implementation: fast}}
  - {<<: *covered, name: exact-64-covered, label: "eBCH 64, covered-space, exact", decoder: {type: chase-pyndiah, p: 6, soft_output: covered-space}}
  - {<<: *covered, name: fast-64-covered, label: "eBCH 64, covered-space, fast", decoder: {type: chase-pyndiah, p: 6, soft_output: covered-space, implementation: fast}}
profiles:
  quick:
    stop: {frame_errors: 40, max_frames: 800}
    training: {frames: 120, min_frames: 10, max_frames: 240}
