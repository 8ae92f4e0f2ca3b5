# eGFP after mRNA transfection. The data are in seconds; rates and times below are in hours.
param hour = 3600

# What varies between cells has a typical value, and the sd of its logarithm.
param flux      = 300   ~ lognormal(log(500), 2)     # signal made per hour, before any mRNA decays
param flux_sd   = 0.7   ~ halfnormal(2)
param onset     = 1     ~ lognormal(0, 1)            # when the mRNA is released
param onset_sd  = 0.5   ~ halfnormal(1)
param rise      = 0.1   ~ lognormal(log(0.1), 1)     # how long that takes
param delta     = 0.13  ~ lognormal(log(0.3), 1)     # mRNA decay
param delta_sd  = 0.4   ~ halfnormal(1)
param gamma     = 0.025 ~ lognormal(log(0.015), 1)   # protein decay, the same in all cells
param offset    = 7     ~ lognormal(log(8), 1)       # the signal without protein
param error     = 0.08  ~ halfnormal(0.2)

vary first_flux ~ lognormal(log(flux), flux_sd)
vary release    ~ lognormal(log(onset), onset_sd)
vary mrna_decay ~ lognormal(log(delta), delta_sd)

# The share of the mRNA that is left, and the protein in units of the signal.
state M = 1
state P = 0

let released = 1/(1 + exp((release - t/hour)/rise))

d(M) = -released*mrna_decay*M/hour*dt
d(P) = (released*first_flux*M - gamma*P)/hour*dt

observe gfp ~ lognormal(log(P + offset), error)
