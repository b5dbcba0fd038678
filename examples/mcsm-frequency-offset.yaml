# Does CP-FBMC bear frequency offsets better than CP-OFDM?
# This is Figure 5.26 of Woltering's thesis, whose axis is twice the greatest offset. For its curves of least squares, add
#   --set phy.modulation=dqpsk --set nodes.station.receiver.data=least-squares --set nodes.station.receiver.channel_knowledge=estimated
# Takes about 15 s on two cores.
version: 1
seed: 1

nodes:
  meters:
    role: sensor
    count: 36
    to: station
    traffic: { model: bernoulli, probability: 0.05 }
    offsets: { frequency: { min: 0 Hz, max: 1 kHz }, per_frame: [frequency] }
  station:
    role: base-station
    receiver: { activity: music, active_count: known, data: sum-product, cancellation: none }

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: qpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.station.receiver.channel_knowledge: [estimated, perfect]
  phy.waveform.type: [cp-ofdm, cp-fbmc]
  nodes.meters.offsets.frequency.max: { from: 0 kHz, to: 2.5 kHz, step: 0.5 kHz }

run:
  duration: 100 slots
  replications: 10
