# What does it cost to give up slots? The same grant-free cell at equal load, with frames that start with a slot,
# with any symbol, or with any sample. Without slots the station has to search for them.
# Compare frame_error_rate and latency_mean. A frame lasts 16 ms, so 200 sensors offer from 1.6 to 13 frames at a time.
# Takes about 2 min on two cores.
version: 1
seed: 1

nodes:
  sensors:
    role: sensor
    count: 200
    to: station
    traffic: { model: poisson, mean_interval: 1 s }
    access: { timing: slotted }
  station:
    role: base-station

phy:
  payload: 188 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  # The band takes all 12 sub-carriers, so that every timing uses the same spectrum. With more, frames that start
  # at different times would hop apart, and mostly miss each other.
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 12, fft_size: 32, spacing: 15 kHz, prefix: 2 samples }

channel:
  esn0: 25 dB
  fading: { type: rayleigh, taps: 1 }

sweep:
  nodes.sensors.access.timing: [slotted, symbol-aligned, unslotted]
  nodes.sensors.traffic.mean_interval: [2 s, 1 s, 0.5 s, 0.25 s]

run:
  duration: 50 slots
  replications: 6
