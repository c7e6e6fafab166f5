kind: state
deal: first
month: 2022-12
pool_balance: 9000000000
factors: {A-1: 0.625, M-1A: 0.8, M-1B: 1}
cumulative_net_loss: 2000000
recent_distressed: [30000000, 32000000]
