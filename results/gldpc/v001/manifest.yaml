name: gldpc
kind: error-rate
title: "The quasi-cyclic GLDPC code of length 1024 on eBCH(32,26), over its published curve"
seed: 1
code: {type: ebch, length: 32, dimension: 26}
half_iterations: 40
stop: {frame_errors: 200, max_frames: 200000}
curves:
  - name: gldpc-1024-sogrand
    label: "SOGRAND, L = 4"
    structure: {type: gldpc}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.6
    ebn0_db: [1.5, 1.75, 2.0, 2.25, 2.5]
  - name: so-scl
    label: "SO-SCL, L = 8"
    structure: {type: gldpc}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.6
    ebn0_db: [1.5, 1.75, 2.0, 2.25, 2.5, 2.75]
  - name: map
    label: MAP
    structure: {type: gldpc}
    decoder: {type: map, implementation: fast}
    scaling: 0.7
    ebn0_db: [1.5, 1.75, 2.0, 2.25, 2.5, 2.75]
reference:
  cer:
    - {curve: gldpc-1024-sogrand, ebn0_db: 1.5, cer: 0.87432}
    - {curve: gldpc-1024-sogrand, ebn0_db: 1.75, cer: 0.47684}
    - {curve: gldpc-1024-sogrand, ebn0_db: 2.0, cer: 0.12958}
    - {curve: gldpc-1024-sogrand, ebn0_db: 2.25, cer: 0.019432}
    - {curve: gldpc-1024-sogrand, ebn0_db: 2.5, cer: 0.0025784}
    - {curve: gldpc-1024-sogrand, ebn0_db: 2.75, cer: 0.00011942}
    - {curve: gldpc-1024-sogrand, ebn0_db: 3.0, cer: 9.0231e-6}
    - {curve: gldpc-1024-sogrand, ebn0_db: 3.25, cer: 2.2023e-7}
    - {curve: ldpc5g-1024-640, ebn0_db: 1.5, cer: 0.20921}
    - {curve: ldpc5g-1024-640, ebn0_db: 1.75, cer: 0.085911}
    - {curve: ldpc5g-1024-640, ebn0_db: 2.0, cer: 0.019916}
    - {curve: ldpc5g-1024-640, ebn0_db: 2.25, cer: 0.002673}
    - {curve: ldpc5g-1024-640, ebn0_db: 2.5, cer: 0.00047986}
    - {curve: ldpc5g-1024-640, ebn0_db: 2.75, cer: 0.000090555}
    - {curve: ldpc5g-1024-640, ebn0_db: 3.0, cer: 0.000020705}
    - {curve: ldpc5g-1024-640, ebn0_db: 3.25, cer: 5.422e-6}
  other_rates:
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 1.5, metric: ber, rate: 0.050078}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 1.75, metric: ber, rate: 0.022896}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 2.0, metric: ber, rate: 0.0075559}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 2.25, metric: ber, rate: 0.0018799}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 2.5, metric: ber, rate: 0.00022785}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 2.75, metric: ber, rate: 0.000011217}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 3.0, metric: ber, rate: 4.2255e-7}
    - {curve: gldpc-1024-sogrand, axis: ebn0_db, x: 3.25, metric: ber, rate: 4.9465e-9}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 1.5, metric: ber, rate: 0.021307}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 1.75, metric: ber, rate: 0.0046404}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 2.0, metric: ber, rate: 0.00068321}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 2.25, metric: ber, rate: 0.000049349}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 2.5, metric: ber, rate: 0.000010236}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 2.75, metric: ber, rate: 1.1211e-6}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 3.0, metric: ber, rate: 4.4719e-7}
    - {curve: ldpc5g-1024-640, axis: ebn0_db, x: 3.25, metric: ber, rate: 9.528e-8}
  rivals: [ldpc5g-1024-640]
figure:
  y: [cer, ber]
  x_range: [1.45, 2.8]
