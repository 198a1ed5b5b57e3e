# yaml-language-server: $schema=../manifest.schema.json
name: ber-128
kind: error-rate
title: Bit error rates of eBCH(128,113) squared, over AFF3CT's published curve
seed: 1
code: {type: ebch, length: 128, dimension: 113}
scaling: gmi
training: {frames: 300, min_frames: 20, max_frames: 1500}
stop: {frame_errors: 50, max_frames: 250000}
ebn0_db: {step: 0.05, until: {ber: 1e-6}}
reference: ../reference/aff3ct-ber.csv
figure: {size: column}
curves:
  - {name: tpc-128-113, label: "Chase-Pyndiah, p = 5", decoder: chase-pyndiah}
  - name: so-scl
    label: SO-SCL, L = 8
    decoder: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}
profiles:
  quick:
    until: {ber: 1e-3}
    training: {frames: 60, min_frames: 10, max_frames: 120}
