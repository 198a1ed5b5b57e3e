# yaml-language-server: $schema=manifest.schema.json
name: thresholds-256
kind: threshold
title: Density-evolution thresholds of the length-256 product code
seed: 1
code: codes/polar-256-171-12-published.yaml
half_iterations: 50
samples: 100000
search_db: [1.3, 2.5]
reference: reference/paper-thresholds.csv
curves:
  - name: escl-erase-l{list_size}
    label: erase, SO-SCL output, L = {list_size}
    decoder: {type: escl, rule: erase}
    sweep: {list_size: [2, 4, 8]}
  - name: escl-paper-l{list_size}
    label: paper, SO-SCL output, L = {list_size}
    decoder: {type: escl, rule: paper}
    sweep: {list_size: [2, 4, 8]}
  # The reading that comes closest to the published thresholds.
  - name: escl-erase-list-l{list_size}
    label: erase, list-only output, L = {list_size}
    decoder: {type: escl, rule: erase, soft_output: scl}
    sweep: {list_size: [2, 4, 8]}
profiles:
  quick:
    note: This quick profile uses the fast decoders and few samples, so its thresholds are off by a few hundredths of a dB.
    implementation: fast
    samples: 3000
