# yaml-language-server: $schema=../manifest.schema.json
# Chooses the scalings of rivals-64.yaml, on a seed that no result is reported on.
name: rival-factors-64
kind: error-rate
title: The best scaling of each rival decoder
seed: 7
stop: {frames: 1500}
training: {frames: 300, min_frames: 30, max_frames: 1000}
x-57: &57 {code: {type: ebch, length: 64, dimension: 57}, ebn0_db: 2.65}
x-51: &51 {code: {type: ebch, length: 64, dimension: 51}, ebn0_db: 1.9}
x-low: &low {sweep: {scaling: [0.2, 0.25, 0.3, 0.35, 0.4, gmi]}}
x-high: &high {sweep: {scaling: [0.5, 0.6, 0.7, 0.8, gmi]}}
x-pyndiah: &pyndiah {decoder: chase-pyndiah, sweep: {scaling: [pyndiah, gmi]}}
x-least: &least {decoder: {type: chase-pyndiah, soft_output: least-reliable}}
x-covered: &covered {decoder: {type: chase-pyndiah, soft_output: covered-space}}
x-scl: &scl {decoder: {type: scl, list_size: 8, automorphisms: best}}
x-so-scl: &so-scl {decoder: {type: so-scl, list_size: 8, automorphisms: best}}
x-map: &map {decoder: {type: map, implementation: fast}}
x-osd: &osd {decoder: osd, stop: {frames: 10000}}
curves:
  - {<<: [*57, *pyndiah], name: "57-pyndiah-{scaling}"}
  - {<<: [*57, *least, *high], name: "57-least-reliable-{scaling}"}
  - {<<: [*57, *covered, *high], name: "57-covered-space-{scaling}"}
  - {<<: [*57, *high], name: "57-sogrand-{scaling}", decoder: sogrand}
  - {<<: [*57, *scl], name: "57-scl-{scaling}", sweep: {scaling: [0.5, 0.6, 0.7, 0.8, gmi]}}
  - {<<: [*57, *so-scl, *high], name: "57-so-scl-{scaling}"}
  - {<<: [*57, *map, *high], name: "57-map-{scaling}"}
  - {<<: [*57, *osd, *high], name: "57-osd-{scaling}"}
  - {<<: [*51, *pyndiah], name: "51-pyndiah-{scaling}"}
  - {<<: [*51, *least, *low], name: "51-least-reliable-{scaling}", ebn0_db: 2.25}
  - {<<: [*51, *covered, *high], name: "51-covered-space-{scaling}"}
  - {<<: [*51, *scl, *low], name: "51-scl-{scaling}"}
  - {<<: [*51, *so-scl, *high], name: "51-so-scl-{scaling}"}
  - {<<: [*51, *osd, *high], name: "51-osd-{scaling}", ebn0_db: 1.8}
  - {<<: [*51, *osd, *high], name: "51-osd-2-{scaling}", ebn0_db: 1.8, decoder: {type: osd, order: 2}}
  # These two are slow, so they get fewer frames at a higher error rate.
  - {<<: [*51, *map], name: "51-map-{scaling}", sweep: {scaling: [0.75, 0.85, 0.95]}, ebn0_db: 1.6, stop: {frames: 400}}
  - {<<: *51, name: "51-sogrand-{scaling}", decoder: sogrand, sweep: {scaling: [0.5, 0.6, 0.7]}, ebn0_db: 1.75, stop: {frames: 200}}
profiles:
  quick:
    stop: {frames: 20}
    training: {frames: 30, min_frames: 10, max_frames: 30}
