# Influenza in a boarding school of 763 boys. Time in days. Only the boys in bed were counted.
param beta  = 2.5 ~ lognormal(log(2), 1)   # infectious contacts a day
param onset = 1   ~ lognormal(0, 1)        # rate of being sent to bed
param gamma = 0.5 ~ lognormal(log(0.4), 1) # rate of getting up again
param sigma = 10  ~ halfnormal(20)
param N = 763

state S = N - 1
state I = 1
state B = 0

infection: S + I -> 2 I; beta*S*I/N
to_bed:    I -> B;       onset*I
recovery:  B -> ;        gamma*B

let R0 = beta/onset

observe in_bed ~ normal(B, sigma)
