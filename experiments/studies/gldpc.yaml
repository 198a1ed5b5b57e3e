# yaml-language-server: $schema=../manifest.schema.json
name: gldpc
kind: error-rate
title: The quasi-cyclic GLDPC code of length 1024 on eBCH(32,26), over its published curve
seed: 1
structure: gldpc
code: {type: ebch, length: 32, dimension: 26}
half_iterations: 40
stop: {frame_errors: 200, max_frames: 200000}
ebn0_db: {from: 1.5, to: 2.75, step: 0.25}
reference: {files: [../reference/gldpc.csv], rivals: [ldpc5g-1024-640]}
figure: {y: [cer, ber], x_range: [1.45, 2.8]}
curves:
  - name: gldpc-1024-sogrand
    label: SOGRAND, L = 4
    decoder: sogrand
    scaling: 0.6
    ebn0_db: {from: 1.5, to: 2.5, step: 0.25}
  - name: so-scl
    label: SO-SCL, L = 8
    decoder: {type: so-scl, list_size: 8, implementation: fast, automorphisms: best}
    scaling: 0.6
  - name: map
    label: MAP
    decoder: {type: map, implementation: fast}
    scaling: 0.7
profiles:
  quick: {stop: {frame_errors: 30, max_frames: 2000}}
