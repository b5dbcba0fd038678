# With 300 chips and 64 antennas, can approximate message passing tell which 2,000 of 40,000 devices are active?
# See missed_detection_rate and false_alarm_rate. The frames are only there to be found: with nearly seven senders to
# a chip, few of them can be decoded.
# Takes about 25 s on two cores.
version: 1
seed: 1

nodes:
  devices:
    role: sensor
    count: 40000
    to: station
    traffic: { model: bernoulli, probability: 0.05 }
  station:
    role: base-station
    receiver: { antennas: 64, activity: amp, data: least-squares, cancellation: none }

phy:
  payload: 8 bit
  crc: crc16
  code: { type: none }
  modulation: dqpsk
  spreading: { type: gaussian, length: 300 }
  waveform: { type: cp-ofdm, subcarriers: 300, spacing: 15 kHz, prefix: 20 samples }

channel:
  esn0: 10 dB
  fading: { type: rayleigh, taps: 1 }

run:
  duration: 1 slots
  replications: 5
