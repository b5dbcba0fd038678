# What does sum-product detection of coherent QPSK gain, with estimated and with known channels?
# This is Figure 5.24 of Woltering's thesis; see frame_error_rate. Its curves for least squares are those of MUSIC in
# the example mcsm-detectors, which `netsim report` can lay over these.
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
    receiver: { activity: music, active_count: known, data: sum-product, cancellation: none }

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: qpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols, pilots: 1 }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.station.receiver.channel_knowledge: [estimated, perfect]
  phy.waveform.type: [cp-ofdm, cp-fbmc]
  channel.esn0: { from: 0 dB, to: 24 dB, step: 6 dB }

run:
  duration: 100 slots
  replications: 20
