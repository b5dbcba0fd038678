# Several stations, each with sensors of its own.
version: 1
nodes:
  meters: { role: sensor, count: 180, to: stations, traffic: { model: bernoulli, probability: 0.1 } }
  stations: { role: base-station, count: 5, receiver: { activity: gomp, active_count: known } }
phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }
channel:
  esn0: 12 dB
  fading: { type: rayleigh, taps: 2 }
run: { duration: 100 slots, replications: 2 }
