# How do LTE's four-step random access and grant-free CS-MUD bear a burst of up to 30,000 meters in ten seconds?
# They do not use the same spectrum. LTE's preambles take 1.08 MHz for 1 ms in every 5, and its other three messages
# take shared channels that are not counted here. The grant-free frames take 2.58 MHz all the time, and no downlink.
# Takes about 15 s on two cores.
version: 1
seed: 1

nodes:
  meters:
    role: sensor
    count: 30000
    to: station
    traffic: { model: burst, window: 10 s, alpha: 3, beta: 4 }
  station:
    role: base-station

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 32, bands: 8, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.station.receiver.model: [lte-random-access, samples]
  nodes.meters.count: [5000, 10000, 20000, 30000]

run:
  duration: 10 s
