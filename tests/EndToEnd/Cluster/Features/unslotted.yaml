# Unslotted time with drifting clocks, at packet level.
version: 1
nodes:
  sensors:
    role: sensor
    count: 500
    to: station
    traffic: { model: poisson, mean_interval: 2 s }
    access: { timing: unslotted, retries: 2, acknowledgements: ideal }
    clock: { drift: 20 ppm, resync_every: 1 s }
  station: { role: base-station, receiver: { model: collision } }
phy:
  payload: 100 bit
  crc: none
  code: none
  modulation: bpsk
  waveform: { type: single-carrier, symbol_rate: 100 kHz }
channel: { esn0: 30 dB, fading: none }
sweep: { nodes.sensors.access.retries: [0, 2] }
run: { duration: 500 ms, replications: 2 }
