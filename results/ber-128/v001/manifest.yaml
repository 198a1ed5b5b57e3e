name: ber-128
kind: error-rate
title: "Bit error rates of eBCH(128,113) squared, over AFF3CT's published curve"
seed: 1
code: {type: ebch, length: 128, dimension: 113}
half_iterations: 20
stop: {frame_errors: 50, max_frames: 250000}
training: {frames: 300, min_frames: 20, max_frames: 1500}
curves:
  - name: tpc-128-113
    label: "Chase-Pyndiah, p = 5"
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    ebn0_db:
      step: 0.05
      until: {ber: 1e-6}
  - name: so-scl
    label: "SO-SCL, L = 8"
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: gmi
    ebn0_db:
      step: 0.05
      until: {ber: 1e-6}
reference:
  cer:
    - curve: tpc-128-113
      ebn0_db: 2.8
      cer: 0.607
      counts: [130, 214]
    - curve: tpc-128-113
      ebn0_db: 2.9
      cer: 0.167
      counts: [104, 621]
    - curve: tpc-128-113
      ebn0_db: 3.0
      cer: 0.0163
      counts: [100, 6140]
    - curve: tpc-128-113
      ebn0_db: 3.1
      cer: 0.000383
      counts: [100, 260828]
    - curve: tpc-128-113
      ebn0_db: 3.2
      cer: 3.1e-6
      counts: [44, 14173918]
    - curve: tpc-128-106
      ebn0_db: 2.5
      cer: 0.898
      counts: [167, 186]
    - curve: tpc-128-106
      ebn0_db: 2.75
      cer: 0.0653
      counts: [103, 1578]
    - curve: tpc-128-106
      ebn0_db: 2.9
      cer: 0.000393
      counts: [100, 254414]
    - curve: tpc-128-106
      ebn0_db: 3.0
      cer: 3.23e-6
      counts: [21, 6495098]
    - curve: tpc-128-106
      ebn0_db: 3.05
      cer: 1.48e-7
      counts: [23, 155000000]
    - curve: bch-1023-993
      ebn0_db: 6.0
      cer: 0.309
      counts: [1004, 3254]
    - curve: bch-1023-993
      ebn0_db: 6.4
      cer: 0.119
      counts: [1000, 8400]
    - curve: bch-1023-993
      ebn0_db: 6.8
      cer: 0.0326
      counts: [1000, 30640]
    - curve: bch-1023-993
      ebn0_db: 7.2
      cer: 0.00635
      counts: [1000, 157470]
    - curve: bch-1023-993
      ebn0_db: 7.6
      cer: 0.000964
      counts: [1000, 1037693]
    - curve: bch-1023-993
      ebn0_db: 8.0
      cer: 0.00011
      counts: [1000, 9067303]
    - curve: bch-1023-993
      ebn0_db: 8.4
      cer: 9.31e-6
      counts: [252, 27065716]
  other_rates:
    - curve: tpc-128-113
      axis: ebn0_db
      x: 2.8
      metric: ber
      rate: 0.011
      counts: [130, 214]
    - curve: tpc-128-113
      axis: ebn0_db
      x: 2.9
      metric: ber
      rate: 0.00183
      counts: [104, 621]
    - curve: tpc-128-113
      axis: ebn0_db
      x: 3.0
      metric: ber
      rate: 0.000121
      counts: [100, 6140]
    - curve: tpc-128-113
      axis: ebn0_db
      x: 3.1
      metric: ber
      rate: 1.97e-6
      counts: [100, 260828]
    - curve: tpc-128-113
      axis: ebn0_db
      x: 3.2
      metric: ber
      rate: 6.27e-9
      counts: [44, 14173918]
    - curve: tpc-128-106
      axis: ebn0_db
      x: 2.5
      metric: ber
      rate: 0.0381
      counts: [167, 186]
    - curve: tpc-128-106
      axis: ebn0_db
      x: 2.75
      metric: ber
      rate: 0.00108
      counts: [103, 1578]
    - curve: tpc-128-106
      axis: ebn0_db
      x: 2.9
      metric: ber
      rate: 4.26e-6
      counts: [100, 254414]
    - curve: tpc-128-106
      axis: ebn0_db
      x: 3.0
      metric: ber
      rate: 2.59e-8
      counts: [21, 6495098]
    - curve: tpc-128-106
      axis: ebn0_db
      x: 3.05
      metric: ber
      rate: 7.34e-10
      counts: [23, 155000000]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 6.0
      metric: ber
      rate: 0.00162
      counts: [1004, 3254]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 6.4
      metric: ber
      rate: 0.000578
      counts: [1000, 8400]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 6.8
      metric: ber
      rate: 0.000154
      counts: [1000, 30640]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 7.2
      metric: ber
      rate: 0.0000291
      counts: [1000, 157470]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 7.6
      metric: ber
      rate: 4.31e-6
      counts: [1000, 1037693]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 8.0
      metric: ber
      rate: 4.81e-7
      counts: [1000, 9067303]
    - curve: bch-1023-993
      axis: ebn0_db
      x: 8.4
      metric: ber
      rate: 4.19e-8
      counts: [252, 27065716]
figure: {size: column}
