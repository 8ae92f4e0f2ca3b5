param bursts = 2 ~ lognormal(1, 1)
state M = 0
-> 5 M; bursts
M -> ;  M
observe mrna ~ normal(M, 0.5)
