param km = 10 ~ lognormal(2, 1)
param gm = 1  ~ lognormal(0, 1)
input dose = 0

state M = 0

-> M;  km*(1 + dose)
M -> ; gm*M

observe mrna ~ normal(M, 0.5)
