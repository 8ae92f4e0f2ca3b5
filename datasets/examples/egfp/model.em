# eGFP after mRNA transfection. The data are in seconds; rates and times below are in hours.
param hour = 3600

# Each rate has a typical value and the sd of its logarithm between cells.
param flux      = 700   ~ lognormal(log(500), 2)     # signal made per hour, before any mRNA decays
param flux_sd   = 0.8   ~ halfnormal(2)
param onset     = 0.9   ~ lognormal(0, 1)            # when the mRNA is released
param onset_sd  = 0.5   ~ halfnormal(1)
param delta     = 0.25  ~ lognormal(log(0.3), 1)     # mRNA decay
param delta_sd  = 0.5   ~ halfnormal(1)
param gamma     = 0.02  ~ lognormal(log(0.015), 1)   # protein decay
param gamma_sd  = 0.6   ~ halfnormal(1)
param offset    = 8.5   ~ lognormal(log(8), 1)       # the signal without protein
param error     = 0.05  ~ halfnormal(0.2)

vary first_flux    ~ lognormal(log(flux), flux_sd)
vary release       ~ lognormal(log(onset), onset_sd)
vary mrna_decay    ~ lognormal(log(delta), delta_sd)
vary protein_decay ~ lognormal(log(gamma), gamma_sd)

# The share of the mRNA that is left, and the protein in units of the signal.
state M = 1
state P = 0

let released = if(t/hour > release, 1, 0)

d(M) = -released*mrna_decay*M/hour*dt
d(P) = (released*first_flux*M - protein_decay*P)/hour*dt

observe gfp ~ lognormal(log(P + offset), error)
