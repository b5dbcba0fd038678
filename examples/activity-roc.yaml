# How many false alarms does each activity detector pay for fewer missed senders?
# Plot missed_detection_rate against false_alarm_rate, with a curve for each detector and a point for each threshold.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  meters:
    role: sensor
    count: 36
    to: station
    traffic: { model: bernoulli, probability: 0.1 }
  station:
    role: base-station
    receiver: { data: least-squares, cancellation: none }

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }

channel:
  esn0: 5 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.station.receiver.activity: [covariance, music, gomp, amp]
  nodes.station.receiver.threshold: { from: -14 dB, to: 2 dB, step: 2 dB }

run:
  duration: 100 slots
  replications: 30
