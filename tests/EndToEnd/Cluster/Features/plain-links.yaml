# Pilots, offset search, equalization and cancellation of frames without spreading, in slots and searched for.
version: 1
seed: 1

nodes:
  sensors:
    role: sensor
    count: 12
    traffic: { model: poisson, mean_interval: 16 slots }
    offsets: { frequency: { min: -0.1 spacings, max: 0.1 spacings } }
  station: { role: base-station }

phy:
  payload: 64 bit
  waveform: { type: cp-ofdm, subcarriers: 16 }

channel:
  esn0: 14 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.sensors.access.timing: [slotted, unslotted]

run:
  duration: 40 slots
  replications: 2
