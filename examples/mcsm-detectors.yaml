# How do group OMP and MUSIC compare, and what does CP-FBMC cost them when all sensors are in step?
# This is Figure 5.23 of Woltering's thesis; see activity_error_rate and frame_error_rate.
# Takes about 20 s on two cores.
version: 1
seed: 1

nodes:
  meters:
    role: sensor
    count: 36
    to: station
    traffic: { model: bernoulli, probability: 0.05 }
  station:
    role: base-station
    receiver: { activity: music, active_count: known, data: least-squares, cancellation: none }

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.station.receiver.activity: [gomp, music]
  phy.waveform.type: [cp-ofdm, cp-fbmc]
  channel.esn0: { from: 0 dB, to: 30 dB, step: 6 dB }

run:
  duration: 100 slots
  replications: 30
