name: peers
kind: error-rate
title: "Chase and SOGRAND over their authors' published curves"
seed: 1
curves:
  - name: tpc-32-26
    label: "Chase, eBCH(32,26)"
    code: {type: ebch, length: 32, dimension: 26}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.5
    half_iterations: 16
    stop: {frame_errors: 500, max_frames: 1000000}
    ebn0_db: [1.5, 1.75, 2.0, 2.25, 2.5, 2.75]
  - name: tpc-64-57
    label: "Chase, eBCH(64,57)"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.5
    half_iterations: 16
    stop: {frame_errors: 200, max_frames: 300000}
    ebn0_db: [2.5, 2.75, 3.0, 3.25]
  - name: tpc-256-247
    label: "Chase, eBCH(256,247)"
    code: {type: ebch, length: 256, dimension: 247}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.5
    half_iterations: 16
    stop: {frame_errors: 100, max_frames: 300000}
    ebn0_db: [4.25, 4.38]
  - name: ebch-64-57-sq-sogrand
    label: "SOGRAND, eBCH(64,57)"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.5
    half_iterations: 40
    stop: {frame_errors: 100, max_frames: 300000}
    ebn0_db: [2.25, 2.5, 2.65, 2.75, 2.85, 2.95]
reference:
  cer:
    - curve: tpc-256-247
      ebn0_db: 4.25
      cer: 0.655
      counts: [129, 197]
    - curve: tpc-256-247
      ebn0_db: 4.38
      cer: 0.0133
      counts: [100, 7525]
    - curve: tpc-32-26
      ebn0_db: 0.75
      cer: 0.993
      counts: [147, 148]
    - curve: tpc-32-26
      ebn0_db: 1.0
      cer: 0.942
      counts: [146, 155]
    - curve: tpc-32-26
      ebn0_db: 1.25
      cer: 0.814
      counts: [136, 167]
    - curve: tpc-32-26
      ebn0_db: 1.5
      cer: 0.553
      counts: [120, 217]
    - curve: tpc-32-26
      ebn0_db: 1.75
      cer: 0.229
      counts: [107, 468]
    - curve: tpc-32-26
      ebn0_db: 2.0
      cer: 0.0736
      counts: [104, 1414]
    - curve: tpc-32-26
      ebn0_db: 2.25
      cer: 0.0184
      counts: [100, 5423]
    - curve: tpc-32-26
      ebn0_db: 2.5
      cer: 0.00298
      counts: [100, 33581]
    - curve: tpc-32-26
      ebn0_db: 2.75
      cer: 0.000522
      counts: [100, 191713]
    - curve: tpc-32-26
      ebn0_db: 3.0
      cer: 0.000157
      counts: [100, 637194]
    - curve: tpc-32-26
      ebn0_db: 3.25
      cer: 0.000046
      counts: [100, 2173376]
    - curve: tpc-32-26
      ebn0_db: 3.5
      cer: 0.0000122
      counts: [37, 3039029]
    - curve: tpc-64-57
      ebn0_db: 2.25
      cer: 0.942
      counts: [145, 154]
    - curve: tpc-64-57
      ebn0_db: 2.5
      cer: 0.5
      counts: [118, 236]
    - curve: tpc-64-57
      ebn0_db: 2.75
      cer: 0.0703
      counts: [102, 1450]
    - curve: tpc-64-57
      ebn0_db: 3.0
      cer: 0.00129
      counts: [100, 77529]
    - curve: tpc-64-57
      ebn0_db: 3.25
      cer: 0.0000745
      counts: [63, 845397]
    - curve: pac-128-64-l8
      ebn0_db: 1.0
      cer: 0.255
      counts: [114, 447]
    - curve: pac-128-64-l8
      ebn0_db: 1.5
      cer: 0.159
      counts: [110, 692]
    - curve: pac-128-64-l8
      ebn0_db: 2.0
      cer: 0.0675
      counts: [102, 1510]
    - curve: pac-128-64-l8
      ebn0_db: 2.5
      cer: 0.0198
      counts: [101, 5109]
    - curve: pac-128-64-l8
      ebn0_db: 3.0
      cer: 0.0055
      counts: [100, 18193]
    - curve: pac-128-64-l8
      ebn0_db: 3.5
      cer: 0.000818
      counts: [100, 122229]
    - curve: pac-128-64-l128
      ebn0_db: 1.0
      cer: 0.108
      counts: [117, 1081]
    - curve: pac-128-64-l128
      ebn0_db: 1.5
      cer: 0.039
      counts: [107, 2743]
    - curve: pac-128-64-l128
      ebn0_db: 2.0
      cer: 0.00853
      counts: [101, 11839]
    - curve: pac-128-64-l128
      ebn0_db: 2.5
      cer: 0.00142
      counts: [100, 70559]
    - curve: pac-128-64-l128
      ebn0_db: 3.0
      cer: 0.000158
      counts: [100, 634766]
    - curve: pac-128-64-l128
      ebn0_db: 3.5
      cer: 9.96e-6
      counts: [100, 10037296]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 1.0
      cer: 0.761
      counts: [519, 682]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 1.5
      cer: 0.37
      counts: [1870, 5058]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 2.0
      cer: 0.102
      counts: [1371, 13400]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 2.5
      cer: 0.0157
      counts: [501, 31983]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 3.0
      cer: 0.00154
      counts: [500, 323674]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 3.5
      cer: 0.000185
      counts: [500, 2700393]
    - curve: polar-5g-1024-512-sc
      ebn0_db: 4.0
      cer: 0.0000194
      counts: [500, 25834672]
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 2.0, cer: 1.0}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 2.25, cer: 0.94563}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 2.5, cer: 0.31531}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 2.75, cer: 0.016148}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 3.0, cer: 0.0002876}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 3.25, cer: 0.000022434}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 3.5, cer: 3.5442e-6}
    - {curve: ebch-64-57-sq-sogrand, ebn0_db: 3.75, cer: 6.3561e-7}
    - {curve: ldpc5g-4096-3249, ebn0_db: 2.0, cer: 0.98039}
    - {curve: ldpc5g-4096-3249, ebn0_db: 2.25, cer: 0.67114}
    - {curve: ldpc5g-4096-3249, ebn0_db: 2.5, cer: 0.17889}
    - {curve: ldpc5g-4096-3249, ebn0_db: 2.75, cer: 0.0080173}
    - {curve: ldpc5g-4096-3249, ebn0_db: 3.0, cer: 0.00016304}
    - {curve: ldpc5g-4096-3249, ebn0_db: 3.25, cer: 0.00002219}
    - {curve: ldpc5g-4096-3249, ebn0_db: 3.5, cer: 5.7831e-6}
    - {curve: ldpc5g-4096-3249, ebn0_db: 3.75, cer: 1.6293e-6}
