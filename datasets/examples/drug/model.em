# A drug taken by mouth, in subjects who differ. Time in hours, amounts in mg, volumes in litres.
param absorption = 1.2  ~ lognormal(0, 1)
param clearance  = 4    ~ lognormal(1, 1)
param volume     = 30   ~ lognormal(3.5, 1)
param clearance_sd = 0.3  ~ halfnormal(0.5)   # between subjects, of the logarithm
param volume_sd    = 0.2  ~ halfnormal(0.5)
param error        = 0.25 ~ halfnormal(1)     # of the assay, in mg per litre
let half_life = log(2)*volume/clearance

vary CL ~ lognormal(log(clearance), clearance_sd)
vary V  ~ lognormal(log(volume), volume_sd)

state gut   = 0
state blood = 0

on AMT: gut = gut + AMT
d(gut)   = -absorption*gut*dt
d(blood) = (absorption*gut - CL/V*blood)*dt

observe DV ~ normal(blood/V, error)
