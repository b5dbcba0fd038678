# Real acknowledgements, retries with back-off, and a receiver that is told the channels.
version: 1
nodes:
  meters:
    role: sensor
    count: 60
    to: station
    traffic: { model: poisson, mean_interval: 20 slots }
    access: { retries: 3, backoff: { type: exponential, window: 4 slots } }
  station: { role: base-station, receiver: { antennas: 2, channel_knowledge: perfect } }
phy:
  payload: 60 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: qpsk
  spreading: { type: random-phase, length: 8 }
  waveform: { type: cp-ofdm, subcarriers: 32, spacing: 15 kHz, prefix: 2 samples }
channel:
  esn0: 3 dB
  fading: { type: rayleigh, taps: 2 }
run: { duration: 100 slots, replications: 2, packet_log: true }
