# How does a Capon detector compare with MUSIC when packets come in clumps? Program.cs registers `capon` and `pareto`.
version: 1

nodes:
  meters:
    role: sensor
    count: 36
    to: station
    traffic: { model: pareto, mean_gap: 0.25 }
  station:
    role: base-station
    receiver: { activity: capon, cancellation: none }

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
  nodes.station.receiver.activity: [capon, music]
  channel.esn0: [10 dB, 20 dB]

run:
  duration: 50 slots
  replications: 8
