# When does an alarm become a retry storm, and does access barring cure it?
# An event spreads over a field of sensors, and each reports it, with up to eight retries. The faster it spreads, the
# more send at once. Compare delivery_ratio, transmissions_per_packet and latency_p95 with and without barring.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  sensors:
    role: sensor
    count: 300
    to: station
    position: { type: disc, radius: 500 m }
    traffic: { model: alarm, speed: 100 m/s }
    access:
      retries: 8
      backoff: { type: uniform, window: 4 slots }
      barring: { admit: 100 %, wait: 100 ms }
  station:
    role: base-station
    position: { x: 0 m, y: 0 m }
    receiver: { idle_slots: skip }

phy:
  payload: 64 bit
  crc: crc16
  code: { type: convolutional, generators: [31, 33] }
  modulation: dqpsk
  spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
  waveform: { type: cp-ofdm, subcarriers: 48, spacing: 10 kHz, prefix: 2 samples }

channel:
  esn0: 20 dB
  fading: { type: rayleigh, taps: 2 }

sweep:
  nodes.sensors.access.barring.admit: [100 %, 20 %]
  nodes.sensors.traffic.speed: [300 m/s, 1000 m/s, 3000 m/s, 10000 m/s]

run:
  duration: 2 s
  replications: 3
