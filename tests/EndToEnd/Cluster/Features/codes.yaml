# Every family of decoder, behind the exact demapper.
nodes:
  sender: { role: sensor, to: station, traffic: { model: saturated } }
  station: { role: base-station, receiver: { channel_knowledge: perfect } }
phy: { payload: 112 bit, modulation: 8psk, waveform: { type: single-carrier, symbol_rate: 100 kHz } }
channel: { ebn0: 5 dB, fading: { type: rayleigh, taps: 1, redraw: symbol } }
sweep:
  phy.code:
    - { type: convolutional, decoder: bcjr, puncture: [11, 10] }
    - { type: ldpc }
    - { type: turbo, tail_biting: true }
run: { duration: 20 slots, replications: 3 }
