# yaml-language-server: $schema=../manifest.schema.json
name: readings-256
kind: threshold
title: Other readings of the paper's density evolution
note: "The rule called paper tells the decoder that the hidden bit is 0, which flatters the all-zero codeword. Its thresholds only test a reading of the paper."
seed: 1
code: ../codes/polar-256-171-12-published.yaml
samples: 20000
search_db: [1.3, 2.5]
reference: ../reference/paper-thresholds.csv
x-erase: &erase {decoder: {type: escl, rule: erase}, sweep: {list_size: [2, 4, 8]}}
x-paper: &paper {decoder: {type: escl, rule: paper}, sweep: {list_size: [2, 4, 8]}}
curves:
  - <<: *erase
    name: erase-20-l{list_size}
    label: erase, 20 half iterations, L = {list_size}
    half_iterations: 20
  - <<: *erase
    name: erase-10-l{list_size}
    label: erase, 10 half iterations, L = {list_size}
    half_iterations: 10
  - <<: *erase
    name: erase-unscaled-l{list_size}
    label: erase, α = 1, L = {list_size}
    scaling: 1
  - <<: *erase
    name: erase-heuristic-l{list_size}
    label: erase, heuristic scaling, L = {list_size}
    scaling: heuristic
  - <<: *paper
    name: paper-unscaled-l{list_size}
    label: paper, α = 1, L = {list_size}
    scaling: 1
  - <<: *paper
    name: paper-heuristic-l{list_size}
    label: paper, heuristic scaling, L = {list_size}
    scaling: heuristic
profiles:
  quick: {implementation: fast, samples: 1000}
