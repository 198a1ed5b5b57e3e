# yaml-language-server: $schema=../manifest.schema.json
name: shapes
kind: error-rate
title: Long rows under a single parity check, against the paper's square and DVB-S2X
seed: 1
reference: {files: [../reference/paper-cer.csv], experiment: cer-256}
stop: {frame_errors: 8, max_frames: 40000}
figure: {legend: below}
table: {columns: [rate, latency, decodings, ebn0_db, gap_db], at: {cer: 1e-3}}
x-columns: &columns {type: map, implementation: fast}
curves:
  - name: so-scl-gmi-l8
    label: (256,171,12) squared, the paper
    code: ../codes/polar-256-171-12-published.yaml
    decoder: {type: so-scl, list_size: 8}
    scaling: gmi
    training: {frames: 500, min_frames: 30, max_frames: 5000}
    stop: {frame_errors: 100, max_frames: 20000}
    ebn0_db: [1.8, 1.9, 1.95, 2.01]
  # A design at 2.0 dB keeps one row of weight 16, whose wrong codewords give a floor near 2e-4.
  - name: best
    label: PAC (4096,1950) × parity check (16,15)
    code:
      rows: {type: pac, length: 4096, dimension: 1950, polynomial: [1, 0, 1, 1, 0, 1, 1], design_snr_db: 2.25}
      columns: {type: spc, length: 16}
    decoder: {rows: {type: so-scl, list_size: 8, implementation: fast}, columns: *columns}
    scaling: {rows: 0.5, columns: 1}
    half_iterations: 16
    polish: true
    fallback:
      - {decoder: {rows: {type: so-scl, list_size: 32, implementation: fast}, columns: *columns}, half_iterations: 20, doubt: 3}
      - {decoder: {rows: {type: so-scl, list_size: 128}, columns: *columns}, half_iterations: 16}
    bounds: [normal-approximation]
    ebn0_db: [0.78, 0.82, 0.87, 1.03]
  - name: dvb-s2x
    label: DVB-S2X (64800,29160), sum-product
    structure: {type: ldpc, addresses: ../codes/dvb-s2x-9-20.txt, length: 64800}
    decoder: {type: bp, implementation: fast}
    ebn0_db: [0.35, 0.39, 0.43, 0.47]
profiles:
  quick:
    stop: {frame_errors: 3, max_frames: 40}
    training: {frames: 60, min_frames: 10, max_frames: 60}
  timing:
    stop: {frames: 300}
    training: {frames: 120, min_frames: 10, max_frames: 240}
    curves:
      - {name: so-scl-gmi-l8, ebn0_db: 2.0}
      - {name: best, ebn0_db: [0.87, 0.93], stop: {frames: 500}}
      - {name: dvb-s2x, ebn0_db: 0.46, stop: {frames: 512}}
