# Spread frames under every timing, with sequences from a pool and the default receiver.
nodes:
  sensors: { role: sensor, count: 100, to: station, traffic: { model: poisson, mean_interval: 0.3 s } }
  station: { role: base-station }
phy:
  payload: 60 bit
  modulation: dqpsk
  spreading: { length: 8, hop_every: 12 symbols, pool: 40 }
  waveform: { type: cp-ofdm, subcarriers: 16, spacing: 15 kHz, prefix: 1 samples }
channel: { esn0: 14 dB, fading: { type: rayleigh, taps: 1 } }
sweep:
  nodes.sensors.access.timing: [slotted, symbol-aligned, unslotted]
run: { duration: 10 slots, replications: 3 }
