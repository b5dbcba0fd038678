# What benchmarks/scale runs with ever more meters, each of which sends once. The load stays the same
# while the time grows, and the meters pick their sequences from a pool, so a slot is as hard whatever their number.
version: 1
seed: 1

nodes:
  meters: { role: sensor, count: 10000, to: station, traffic: { model: uniform, window: 3 s } }
  station:
    role: base-station
    receiver: { activity: gomp, data: least-squares, cancellation: none }

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 32, bands: 8, hop_every: 12 symbols, pool: 256 }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

run:
  duration: 3 s
