# yaml-language-server: $schema=../manifest.schema.json
name: low-rates-128
kind: error-rate
title: OSD against SO-SCL on squares of length 128, with 22 to 64 checks
seed: 1
scaling: gmi
training: {frames: 300, min_frames: 20, max_frames: 1500}
stop: {frame_errors: 50, max_frames: 20000}
ebn0_db: {step: 0.1, until: {cer: 1e-2}}
figure: {legend: below}
x-106: &106 {code: {type: ebch, length: 128, dimension: 106}}
x-85: &85 {code: {type: ebch, length: 128, dimension: 85}}
x-polar: &polar {code: {type: polar, length: 128, dimension: 85, design_snr_db: 4}}
x-pac: &pac {code: {type: pac, length: 128, dimension: 64, polynomial: [1, 0, 1, 1, 0, 1, 1]}}
x-list: &list {decoder: {type: so-scl, list_size: 8, implementation: fast}}
x-best-order: &best-order {decoder: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}}
x-osd: &osd {decoder: osd, sweep: {order: [1, 2]}}
curves:
  - {<<: [*106, *best-order], name: ebch-106-so-scl, label: "eBCH(128,106), SO-SCL"}
  - {<<: [*106, *osd], name: "ebch-106-osd-{order}", label: "eBCH(128,106), OSD, order {order}"}
  - {<<: [*85, *best-order], name: ebch-85-so-scl, label: "eBCH(128,85), SO-SCL"}
  - {<<: [*85, *osd], name: "ebch-85-osd-{order}", label: "eBCH(128,85), OSD, order {order}"}
  - {<<: [*polar, *list], name: polar-85-so-scl, label: "polar (128,85), SO-SCL"}
  - {<<: [*polar, *osd], name: "polar-85-osd-{order}", label: "polar (128,85), OSD, order {order}"}
  - {<<: [*pac, *list], name: pac-64-so-scl, label: "PAC (128,64), SO-SCL"}
  - {<<: [*pac, *osd], name: "pac-64-osd-{order}", label: "PAC (128,64), OSD, order {order}"}
profiles:
  quick:
    until: {cer: 0.3}
    stop: {frame_errors: 10, max_frames: 100}
    training: {frames: 30, min_frames: 10, max_frames: 30}
