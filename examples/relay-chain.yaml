# Over a fixed distance, is it better to amplify or to decode at each relay, and what does either gain over the
# direct link? Two relays split 3 km into equal hops. Compare frame_error_rate; spectral_efficiency shows the price,
# as a packet takes three phases instead of one.
# Takes about 5 s on two cores.
version: 1
seed: 1

nodes:
  source: { role: terminal, to: station, via: [first, second], traffic: { model: saturated }, position: [0 m, 0 m], transmit_power: 14 dBm }
  first: { role: relay, position: [1 km, 0 m], transmit_power: 14 dBm }
  second: { role: relay, position: [2 km, 0 m], transmit_power: 14 dBm }
  station: { role: base-station, position: [3 km, 0 m] }

phy:
  payload: 128 bit
  crc: crc16
  code: { type: convolutional }
  modulation: qpsk
  waveform: { type: cp-ofdm, subcarriers: 24, fft_size: 32, spacing: 15 kHz, prefix: 8 samples }

channel:
  path_loss: { type: log-distance }
  fading: { type: rayleigh, taps: 1 }

sweep:
  nodes.source.via, nodes.first.scheme, nodes.second.scheme:
    - [none, decode-and-forward, decode-and-forward]
    - [[first, second], decode-and-forward, decode-and-forward]
    - [[first, second], amplify-and-forward, amplify-and-forward]
  channel.path_loss.exponent: { from: 2.2, to: 3.0, step: 0.2 }

run:
  duration: 450 slots
  replications: 4
