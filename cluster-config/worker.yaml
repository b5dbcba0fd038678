# A worker of a cluster on one machine. Start as many as you like, before the run or during it:
#   netsim worker --config cluster-config/worker.yaml
# For several hosts, let `netsim cluster init` write these files along with the certificates.

# Where the coordinator listens, spelt as in its own file.
coordinator: 127.0.0.1:7400

# Where the coordinator and the other workers reach this one. Without a port it takes any that is free.
address: 127.0.0.1

# What messages and run.json call it. If absent: the machine's name.
# name: desk

# The threads to compute on. If absent: one for each core.
# threads: 4

# The interface to listen on. If absent: the address above, or all interfaces if that is a host name.
# bind: 0.0.0.0

# Any address but loopback needs mutual TLS, or --insecure. Paths are relative to this file.
# tls:
#   authority: authority.crt
#   certificate: host.crt
#   key: host.key
