# Relays side by side, whose frames the station combines with the direct link.
nodes:
  sensors: { role: sensor, count: 2, via: [relays], traffic: { model: saturated } }
  relays: { role: relay, count: 2, direct_link: true }
  station: { role: base-station, receiver: { antennas: 2, channel_knowledge: perfect } }
phy: { payload: 40 bit, code: none, waveform: { type: single-carrier } }
channel: { esn0: 6 dB, fading: { type: rayleigh, taps: 1 } }
sweep:
  nodes.relays.parallel: [selection, combining]
  nodes.relays.scheme: [decode-and-forward, amplify-and-forward]
run: { duration: 30 slots, replications: 2 }
