# Three cells that hear each other, with found routes, acknowledgements, commands and PLNC.
nodes:
  stations: { role: base-station, count: 3, position: { type: line, to: [0 m, 3 km] }, to: sensors, traffic: { model: poisson, mean_interval: 4 slots }, packet_size: 24 bit }
  inner: { role: relay, count: 3, scheme: plnc, position: { x: 600 m, around: stations } }
  outer: { role: relay, count: 3, position: { x: 1200 m, around: stations } }
  sensors:
    role: sensor
    count: 36
    position: { type: line, to: [1500 m, 0 m], spread: random, around: stations }
    traffic: { model: poisson, mean_interval: 20 slots }
    access: { retries: 1 }
    transmit_power: 5 dBm
    phy: { payload: 32 bit, modulation: dqpsk, spreading: { length: 8, bands: 2, hop_every: 12 symbols } }
phy: { payload: 96 bit, waveform: { type: cp-ofdm, subcarriers: 16, prefix: 4 samples } }
channel: { path_loss: { exponent: 3.3 }, shadowing: 1 dB, fading: { type: rayleigh, taps: 2 } }
routing: { min_esn0: 13 dB, spatial_reuse: true, min_sir: 10 dB }
run: { duration: 40 slots, replications: 2 }
