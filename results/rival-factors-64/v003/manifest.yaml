name: rival-factors-64
kind: error-rate
title: "The best scaling of each rival decoder"
seed: 7
half_iterations: 20
training: {frames: 300, min_frames: 30, max_frames: 1000}
curves:
  - name: "57-pyndiah-pyndiah"
    label: "57-pyndiah-pyndiah"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: pyndiah
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-pyndiah-{scaling}"
  - name: "57-pyndiah-gmi"
    label: "57-pyndiah-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-pyndiah-{scaling}"
  - name: "57-least-reliable-0.5"
    label: "57-least-reliable-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-least-reliable-{scaling}"
  - name: "57-least-reliable-0.6"
    label: "57-least-reliable-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-least-reliable-{scaling}"
  - name: "57-least-reliable-0.7"
    label: "57-least-reliable-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-least-reliable-{scaling}"
  - name: "57-least-reliable-0.8"
    label: "57-least-reliable-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-least-reliable-{scaling}"
  - name: "57-least-reliable-gmi"
    label: "57-least-reliable-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-least-reliable-{scaling}"
  - name: "57-covered-space-0.5"
    label: "57-covered-space-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-covered-space-{scaling}"
  - name: "57-covered-space-0.6"
    label: "57-covered-space-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-covered-space-{scaling}"
  - name: "57-covered-space-0.7"
    label: "57-covered-space-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-covered-space-{scaling}"
  - name: "57-covered-space-0.8"
    label: "57-covered-space-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-covered-space-{scaling}"
  - name: "57-covered-space-gmi"
    label: "57-covered-space-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-covered-space-{scaling}"
  - name: "57-sogrand-0.5"
    label: "57-sogrand-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-sogrand-{scaling}"
  - name: "57-sogrand-0.6"
    label: "57-sogrand-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-sogrand-{scaling}"
  - name: "57-sogrand-0.7"
    label: "57-sogrand-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-sogrand-{scaling}"
  - name: "57-sogrand-0.8"
    label: "57-sogrand-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-sogrand-{scaling}"
  - name: "57-sogrand-gmi"
    label: "57-sogrand-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-sogrand-{scaling}"
  - name: "57-scl-0.5"
    label: "57-scl-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-scl-{scaling}"
  - name: "57-scl-0.6"
    label: "57-scl-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-scl-{scaling}"
  - name: "57-scl-0.7"
    label: "57-scl-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-scl-{scaling}"
  - name: "57-scl-0.8"
    label: "57-scl-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-scl-{scaling}"
  - name: "57-scl-gmi"
    label: "57-scl-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-scl-{scaling}"
  - name: "57-so-scl-0.5"
    label: "57-so-scl-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-so-scl-{scaling}"
  - name: "57-so-scl-0.6"
    label: "57-so-scl-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-so-scl-{scaling}"
  - name: "57-so-scl-0.7"
    label: "57-so-scl-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-so-scl-{scaling}"
  - name: "57-so-scl-0.8"
    label: "57-so-scl-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-so-scl-{scaling}"
  - name: "57-so-scl-gmi"
    label: "57-so-scl-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-so-scl-{scaling}"
  - name: "57-map-0.5"
    label: "57-map-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: map, implementation: fast}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-map-{scaling}"
  - name: "57-map-0.6"
    label: "57-map-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: map, implementation: fast}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-map-{scaling}"
  - name: "57-map-0.7"
    label: "57-map-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: map, implementation: fast}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-map-{scaling}"
  - name: "57-map-0.8"
    label: "57-map-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: map, implementation: fast}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-map-{scaling}"
  - name: "57-map-gmi"
    label: "57-map-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: map, implementation: fast}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.65]
    group: "57-map-{scaling}"
  - name: "57-osd-0.5"
    label: "57-osd-0.5"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: osd, order: 1}
    scaling: 0.5
    stop: {frames: 10000}
    ebn0_db: [2.65]
    group: "57-osd-{scaling}"
  - name: "57-osd-0.6"
    label: "57-osd-0.6"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: osd, order: 1}
    scaling: 0.6
    stop: {frames: 10000}
    ebn0_db: [2.65]
    group: "57-osd-{scaling}"
  - name: "57-osd-0.7"
    label: "57-osd-0.7"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: osd, order: 1}
    scaling: 0.7
    stop: {frames: 10000}
    ebn0_db: [2.65]
    group: "57-osd-{scaling}"
  - name: "57-osd-0.8"
    label: "57-osd-0.8"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: osd, order: 1}
    scaling: 0.8
    stop: {frames: 10000}
    ebn0_db: [2.65]
    group: "57-osd-{scaling}"
  - name: "57-osd-gmi"
    label: "57-osd-gmi"
    code: {type: ebch, length: 64, dimension: 57}
    decoder: {type: osd, order: 1}
    scaling: gmi
    stop: {frames: 10000}
    ebn0_db: [2.65]
    group: "57-osd-{scaling}"
  - name: "51-pyndiah-pyndiah"
    label: "51-pyndiah-pyndiah"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: pyndiah
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-pyndiah-{scaling}"
  - name: "51-pyndiah-gmi"
    label: "51-pyndiah-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-pyndiah-{scaling}"
  - name: "51-least-reliable-0.2"
    label: "51-least-reliable-0.2"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.2
    stop: {frames: 1500}
    ebn0_db: [2.25]
    group: "51-least-reliable-{scaling}"
  - name: "51-least-reliable-0.25"
    label: "51-least-reliable-0.25"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.25
    stop: {frames: 1500}
    ebn0_db: [2.25]
    group: "51-least-reliable-{scaling}"
  - name: "51-least-reliable-0.3"
    label: "51-least-reliable-0.3"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.3
    stop: {frames: 1500}
    ebn0_db: [2.25]
    group: "51-least-reliable-{scaling}"
  - name: "51-least-reliable-0.35"
    label: "51-least-reliable-0.35"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.35
    stop: {frames: 1500}
    ebn0_db: [2.25]
    group: "51-least-reliable-{scaling}"
  - name: "51-least-reliable-0.4"
    label: "51-least-reliable-0.4"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: 0.4
    stop: {frames: 1500}
    ebn0_db: [2.25]
    group: "51-least-reliable-{scaling}"
  - name: "51-least-reliable-gmi"
    label: "51-least-reliable-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: least-reliable}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [2.25]
    group: "51-least-reliable-{scaling}"
  - name: "51-covered-space-0.5"
    label: "51-covered-space-0.5"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-covered-space-{scaling}"
  - name: "51-covered-space-0.6"
    label: "51-covered-space-0.6"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-covered-space-{scaling}"
  - name: "51-covered-space-0.7"
    label: "51-covered-space-0.7"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-covered-space-{scaling}"
  - name: "51-covered-space-0.8"
    label: "51-covered-space-0.8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-covered-space-{scaling}"
  - name: "51-covered-space-gmi"
    label: "51-covered-space-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: chase-pyndiah, p: 5, soft_output: covered-space}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-covered-space-{scaling}"
  - name: "51-scl-0.2"
    label: "51-scl-0.2"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.2
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-scl-{scaling}"
  - name: "51-scl-0.25"
    label: "51-scl-0.25"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.25
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-scl-{scaling}"
  - name: "51-scl-0.3"
    label: "51-scl-0.3"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.3
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-scl-{scaling}"
  - name: "51-scl-0.35"
    label: "51-scl-0.35"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.35
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-scl-{scaling}"
  - name: "51-scl-0.4"
    label: "51-scl-0.4"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: 0.4
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-scl-{scaling}"
  - name: "51-scl-gmi"
    label: "51-scl-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: scl, list_size: 8, automorphisms: best}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-scl-{scaling}"
  - name: "51-so-scl-0.5"
    label: "51-so-scl-0.5"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.5
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-so-scl-{scaling}"
  - name: "51-so-scl-0.6"
    label: "51-so-scl-0.6"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.6
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-so-scl-{scaling}"
  - name: "51-so-scl-0.7"
    label: "51-so-scl-0.7"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.7
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-so-scl-{scaling}"
  - name: "51-so-scl-0.8"
    label: "51-so-scl-0.8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: 0.8
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-so-scl-{scaling}"
  - name: "51-so-scl-gmi"
    label: "51-so-scl-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: so-scl, list_size: 8, automorphisms: best}
    scaling: gmi
    stop: {frames: 1500}
    ebn0_db: [1.9]
    group: "51-so-scl-{scaling}"
  - name: "51-osd-0.5"
    label: "51-osd-0.5"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: 0.5
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-{scaling}"
  - name: "51-osd-0.6"
    label: "51-osd-0.6"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: 0.6
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-{scaling}"
  - name: "51-osd-0.7"
    label: "51-osd-0.7"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: 0.7
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-{scaling}"
  - name: "51-osd-0.8"
    label: "51-osd-0.8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: 0.8
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-{scaling}"
  - name: "51-osd-gmi"
    label: "51-osd-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 1}
    scaling: gmi
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-{scaling}"
  - name: "51-osd-2-0.5"
    label: "51-osd-2-0.5"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 2}
    scaling: 0.5
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-2-{scaling}"
  - name: "51-osd-2-0.6"
    label: "51-osd-2-0.6"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 2}
    scaling: 0.6
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-2-{scaling}"
  - name: "51-osd-2-0.7"
    label: "51-osd-2-0.7"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 2}
    scaling: 0.7
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-2-{scaling}"
  - name: "51-osd-2-0.8"
    label: "51-osd-2-0.8"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 2}
    scaling: 0.8
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-2-{scaling}"
  - name: "51-osd-2-gmi"
    label: "51-osd-2-gmi"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: osd, order: 2}
    scaling: gmi
    stop: {frames: 10000}
    ebn0_db: [1.8]
    group: "51-osd-2-{scaling}"
  - name: "51-map-0.75"
    label: "51-map-0.75"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: map, implementation: fast}
    scaling: 0.75
    stop: {frames: 400}
    ebn0_db: [1.6]
    group: "51-map-{scaling}"
  - name: "51-map-0.85"
    label: "51-map-0.85"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: map, implementation: fast}
    scaling: 0.85
    stop: {frames: 400}
    ebn0_db: [1.6]
    group: "51-map-{scaling}"
  - name: "51-map-0.95"
    label: "51-map-0.95"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: map, implementation: fast}
    scaling: 0.95
    stop: {frames: 400}
    ebn0_db: [1.6]
    group: "51-map-{scaling}"
  - name: "51-sogrand-0.5"
    label: "51-sogrand-0.5"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.5
    stop: {frames: 200}
    ebn0_db: [1.75]
    group: "51-sogrand-{scaling}"
  - name: "51-sogrand-0.6"
    label: "51-sogrand-0.6"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.6
    stop: {frames: 200}
    ebn0_db: [1.75]
    group: "51-sogrand-{scaling}"
  - name: "51-sogrand-0.7"
    label: "51-sogrand-0.7"
    code: {type: ebch, length: 64, dimension: 51}
    decoder: {type: sogrand, list_size: 4, max_queries: 1000000}
    scaling: 0.7
    stop: {frames: 200}
    ebn0_db: [1.75]
    group: "51-sogrand-{scaling}"
