name: my-rule
kind: error-rate
code: {type: ebch, length: 64, t: 2}
scaling: hard
stop: {frame_errors: 50, max_frames: 1000}
ebn0_db: [3.5, 3.75, 4.0, 4.25]
figure: {y: ber}
curves:
  - {name: cautious, decoder: {type: cautious, reliable: 5}}
  - {name: ibdd, decoder: bdd}
  - {name: genie, decoder: {type: bdd, genie: true}}
