format: 1
name: pair
duration: 10 ms
seed: 1
nodes: [{ name: a }, { name: b }]
links: [{ from: a, to: b, rate: 100 Mbps }]
flows: [{ name: f, from: a, to: b, frame: 1000 B, period: 200 us, arrivals: poisson, deadline: 1 ms }]
