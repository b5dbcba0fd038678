# The coordinator of a cluster on one machine. With a worker or two running, start:
#   netsim run massive-mtc --cluster cluster-config/coordinator.yaml
# For several hosts, let `netsim cluster init` write these files along with the certificates.

# Where the workers reach the coordinator. Their files must spell it the same way.
coordinator: 127.0.0.1:7400

# How many workers a run waits for before it starts. More may join at any time.
workers: 1

# How long a run waits for workers: at its start, and when none is left. Then it stops, and can be resumed.
wait: 60 s

# The interface to listen on. If absent: the address above, or all interfaces if that is a host name.
# bind: 0.0.0.0

# Any address but loopback needs mutual TLS, or --insecure. Paths are relative to this file.
# tls:
#   authority: authority.crt
#   certificate: host.crt
#   key: host.key
