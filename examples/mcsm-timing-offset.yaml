# Do weighted sequences help when sensors are late by up to a tenth of a symbol?
# This is Figure 5.25 of Woltering's thesis. The prefix covers every delay, so a delay only turns the chips.
# Takes about 7 s on two cores.
version: 1
seed: 1

nodes:
  meters:
    role: sensor
    count: 36
    to: station
    traffic: { model: bernoulli, probability: 0.05 }
    offsets: { timing: { min: 0 symbols, max: 0.05 symbols }, per_frame: [timing] }
  station:
    role: base-station
    receiver: { activity: music, active_count: known, data: least-squares, cancellation: none }

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 28 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  phy.spreading.weighting: [none, gaussian]
  nodes.meters.offsets.timing.max: { from: 0 symbols, to: 0.1 symbols, step: 0.01 symbols }

run:
  duration: 100 slots
  replications: 100
