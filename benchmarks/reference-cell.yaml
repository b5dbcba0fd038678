# The cell that benchmarks/compare times against peers/reference_cell.py: 36 sensors on 12 sub-carriers.
version: 1
seed: 1

nodes:
  meters: { role: sensor, count: 36, to: station, traffic: { model: bernoulli, probability: 0.1 } }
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

run:
  duration: 100 slots
  replications: 3000
