# Cells on different workers that hear each other, with relays, acknowledgements and commands.
version: 1
seed: 1
nodes:
  stations:
    role: base-station
    count: 3
    position: { type: hexagonal, spacing: 4 km }
    to: sensors
    traffic: { model: poisson, mean_interval: 200 ms }
    packet_size: 64 bit
    transmit_power: 40 dBm
    receiver: { antennas: 2 }
  hubs:
    role: relay
    count: 3
    scheme: plnc
    position: { type: ring, radius: 1333 m, angle: 60 deg, around: stations }
    transmit_power: 40 dBm
    receiver: { antennas: 2 }
  corners:
    role: relay
    count: 6
    position: { type: list, points: [[2000 m, 1155 m], [0 m, 2309 m]], around: stations }
    transmit_power: 40 dBm
    receiver: { antennas: 2 }
    access: { queue: 15 }
  sensors:
    role: sensor
    count: 600
    to: stations
    position: { type: cell, spacing: 4 km, around: stations }
    traffic: { model: poisson, mean_interval: 80 s }
    access: { acknowledgements: real }
    transmit_power: 0 dBm
    power_control: { esn0: 20 dB }
    phy:
      payload: 96 bit
      modulation: dqpsk
      spreading: { type: random-phase, length: 16, bands: 8, hop_every: 12 symbols }
phy:
  payload: 480 bit
  crc: crc16
  code: { type: convolutional }
  modulation: qpsk
  waveform: { type: cp-ofdm, subcarriers: 128, spacing: 1.25 kHz, prefix: 8 samples }
channel:
  carrier: 868 MHz
  path_loss: { type: urban-macro }
  fading: { type: rayleigh, taps: 2 }
routing:
  min_esn0: 18 dB
  spatial_reuse: true
  min_sir: 20 dB
run: { duration: 1 s }
