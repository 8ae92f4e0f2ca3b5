param km = 10 ~ lognormal(2, 1)
state M = 0
-> M;  km
M -> ; M
observe mrna ~ normal(M, 0.5)
