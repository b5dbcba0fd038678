# How many frames does a small cell lose, when its base station is not told who sent or how many did?
# 36 sensors share 12 sub-carriers. Group OMP and MUSIC, with least squares behind them, are set against the default
# receiver: covariance fitting, sum-product detection, and cancellation of decoded frames.
# Takes about 15 s on two cores.
version: 1
seed: 1

nodes:
  sensors:
    role: sensor
    count: 36
    to: station
    traffic: { model: bernoulli, probability: 0.1 }
  station:
    role: base-station

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }   # octal
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.station.receiver.activity, nodes.station.receiver.data, nodes.station.receiver.cancellation:
    - [gomp, least-squares, none]
    - [music, least-squares, none]
    - [covariance, sum-product, decoded]
  channel.esn0: { from: 5 dB, to: 25 dB, step: 5 dB }

run:
  duration: 100 slots
  replications: 100
