name: rivals-64
kind: error-rate
title: "All decoders on eBCH(64,57) squared and on eBCH(64,51) squared"
seed: 1
half_iterations: 20
stop: {frame_errors: 10, max_frames: 300}
training: {frames: 200, min_frames: 10, max_frames: 200}
curves:
  - name: "57-pyndiah"
    label: "(64,57), Chase-Pyndiah"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    bounds: [normal-approximation]
    ebn0_db: [2.7, 2.8, 2.9, 3.0, 3.1, 3.2]
  - name: "57-least-reliable"
    label: "(64,57), Chase, least-reliable"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.6
    bounds: [normal-approximation]
    ebn0_db: [2.7, 2.8, 2.9, 3.0, 3.1]
  - name: "57-covered-space"
    label: "(64,57), Chase, covered-space"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.6
    bounds: [normal-approximation]
    ebn0_db: [2.7, 2.8, 2.9, 3.0]
  - name: "57-sogrand"
    label: "(64,57), SOGRAND, L = 4"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.6
    bounds: [normal-approximation]
    ebn0_db: [2.7, 2.8, 2.9, 3.0]
  - name: "57-scl"
    label: "(64,57), SCL, L = 8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: gmi
    bounds: [normal-approximation]
    ebn0_db: [2.8, 2.9, 3.0, 3.1, 3.2]
  - name: "57-so-scl"
    label: "(64,57), SO-SCL, L = 8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.7
    bounds: [normal-approximation]
    ebn0_db: [2.6, 2.7, 2.8, 2.9, 3.0]
  - name: "57-so-scl-fast"
    label: "(64,57), SO-SCL, L = 8, fast"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.7
    bounds: [normal-approximation]
    ebn0_db: [2.6, 2.7, 2.8, 2.9, 3.0]
  - name: "57-osd"
    label: "(64,57), OSD, order 1"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: osd, order: 1}
    scaling: 0.7
    bounds: [normal-approximation]
    ebn0_db: [2.6, 2.7, 2.8, 2.9, 3.0, 3.1]
  - name: "57-map"
    label: "(64,57), MAP"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: map, implementation: fast}
    scaling: gmi
    bounds: [normal-approximation]
    ebn0_db: [2.6, 2.7, 2.8, 2.9, 3.0, 3.1]
  - name: "51-pyndiah"
    label: "(64,51), Chase-Pyndiah"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    bounds: [normal-approximation]
    ebn0_db: [2.0, 2.1, 2.2, 2.3, 2.4]
  - name: "51-least-reliable"
    label: "(64,51), Chase, least-reliable"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.3
    bounds: [normal-approximation]
    ebn0_db: [2.4, 2.5, 2.6, 2.7]
  - name: "51-covered-space"
    label: "(64,51), Chase, covered-space"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.6
    bounds: [normal-approximation]
    ebn0_db: [1.8, 1.9, 2.0, 2.1, 2.2]
  - name: "51-sogrand"
    label: "(64,51), SOGRAND, L = 4"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.6
    bounds: [normal-approximation]
    ebn0_db: [1.8, 1.9, 2.0]
  - name: "51-scl"
    label: "(64,51), SCL, L = 8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.25
    bounds: [normal-approximation]
    ebn0_db: [2.0, 2.1, 2.2, 2.3]
  - name: "51-so-scl"
    label: "(64,51), SO-SCL, L = 8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: gmi
    bounds: [normal-approximation]
    ebn0_db: [1.8, 1.9, 2.0, 2.1]
  - name: "51-so-scl-fast"
    label: "(64,51), SO-SCL, L = 8, fast"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: gmi
    bounds: [normal-approximation]
    ebn0_db: [1.8, 1.9, 2.0, 2.1]
  - name: "51-osd"
    label: "(64,51), OSD, order 1"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: 0.6
    bounds: [normal-approximation]
    ebn0_db: [1.7, 1.8, 1.9, 2.0, 2.1]
  - name: "51-osd-2"
    label: "(64,51), OSD, order 2"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 2}
    scaling: 0.7
    bounds: [normal-approximation]
    ebn0_db: [1.7, 1.8, 1.9, 2.0, 2.1]
  - name: "51-map"
    label: "(64,51), MAP"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: map, implementation: fast}
    scaling: 0.95
    bounds: [normal-approximation]
    ebn0_db: [1.7, 1.8, 1.9]
reference:
  cer:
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
  rivals: [ldpc5g-4096-3249]
