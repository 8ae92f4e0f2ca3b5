# Influenza in a boarding school of 763 boys. Time in days. Only the boys in bed were counted.
param beta  = 1.8 ~ lognormal(log(2), 1)   # infectious contacts a day
param gamma = 0.5 ~ lognormal(log(0.4), 1) # rate of recovery
param sigma = 10  ~ halfnormal(20)
param N = 763

state S = N - 1
state I = 1
state R = 0

infection: S + I -> 2 I; beta*S*I/N
recovery:  I -> R;       gamma*I

let R0 = beta/gamma

observe in_bed ~ normal(I, sigma)
