# Influenza in a boarding school of 763 boys, from one case. Time in days.
# A boy is infectious before he takes to his bed, and only the boys in bed were counted.
param beta  = 3   ~ loguniform(0.5, 10)   # infectious contacts a day
param gamma = 1.3 ~ loguniform(0.2, 10)   # rate of taking to bed
param delta = 0.5 ~ loguniform(0.1, 2)    # rate of getting up again
param rho   = 0.9 ~ uniform(0.3, 1)       # share of those in bed who are counted
param N = 763

state S = N - 1
state I = 1
state B = 0

infection:   S + I -> 2 I; beta*S*I/N
confinement: I -> B;       gamma*I
recovery:    B -> ;        delta*B

let R0 = beta/gamma

observe in_bed ~ negbinomial(rho*B + 1e-6, 20)
