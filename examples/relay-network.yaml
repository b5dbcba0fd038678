# What do relays gain at the cell edge, and what does PLNC gain over plain forwarding?
# Seven cells hold 50,000 sensors. Each cell has two relays in its corners, which reach the base station through a
# third, the hub. Sensors attach to whichever node is strongest, and every one of the 28 runs CS-MUD on its own while
# it hears all the others. Acknowledgements and commands travel the other way, and a PLNC hub exchanges them with the
# uplink in two phases instead of four. Compare delivery against distance with and without relays, and then
# latency_mean and lost_queue_overflow between the hubs' schemes.
# Takes about 10 s on two cores.
version: 1
seed: 1

nodes:
  stations:
    role: base-station
    count: 7
    position: { type: hexagonal, spacing: 4 km }
    to: sensors
    traffic: { model: poisson, mean_interval: 200 ms }   # commands, each to one of the station's sensors
    packet_size: 64 bit
    transmit_power: 40 dBm
    receiver: { antennas: 2 }
  hubs:
    role: relay
    count: 7
    scheme: plnc
    position: { type: ring, radius: 1333 m, angle: 60 deg, around: stations }
    transmit_power: 40 dBm
    receiver: { antennas: 2 }
  corners:
    role: relay
    count: 14
    position: { type: list, points: [[2000 m, 1155 m], [0 m, 2309 m]], around: stations }
    transmit_power: 40 dBm
    receiver: { antennas: 2 }
    access: { queue: 15 }
  sensors:
    role: sensor
    count: 50000
    to: stations
    position: { type: cell, spacing: 4 km, around: stations }
    traffic: { model: poisson, mean_interval: 80 s }
    access: { acknowledgements: real }
    transmit_power: 0 dBm
    power_control: { esn0: 20 dB }
    phy:
      payload: 96 bit
      modulation: dqpsk
      # A band must be narrow: the time of flight turns the phase from chip to chip.
      spreading: { type: random-phase, length: 16, bands: 8, hop_every: 12 symbols }

phy:   # of the backhaul, whose frames carry five of the sensors' packets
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

sweep:
  nodes.sensors.via, nodes.hubs.scheme:
    - [none, decode-and-forward]
    - [auto, decode-and-forward]
    - [auto, plnc]

run:
  duration: 6 s
