# How rarely may the sensors' clocks resynchronise?
# A clock that is 0.1 ppm off slips by 0.1 us a second. A symbol lasts 99 us, and the receiver knows no offsets.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  sensors:
    role: sensor
    count: 36
    to: station
    traffic: { model: bernoulli, probability: 0.1 }
    clock: { drift: 0.1 ppm, resync_every: 1 s }
  station:
    role: base-station

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 64, spacing: 10.071 kHz, prefix: 4 samples }

channel:
  esn0: 20 dB
  carrier: 868 MHz
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.sensors.clock.resync_every: [1 s, 10 s, 30 s, 60 s, 120 s, 300 s]

run:
  duration: 50 slots
  replications: 10
