# eGFP after mRNA transfection. The data are in seconds; rates and times below are in hours.
param hour = 3600

param log_flux   = 5.6   ~ normal(6.5, 2)            # log of signal made per hour, before any mRNA decays
param flux_sd    = 0.9   ~ halfnormal(2)             # its spread between cells
param onset      = 0.83  ~ lognormal(0, 1)           # when the mRNA is released
param onset_sd   = 0.49  ~ halfnormal(1)
param rise       = 0.1   ~ lognormal(log(0.15), 1)   # how gradually
param delta      = 0.2   ~ lognormal(log(0.3), 1)    # mRNA decay
param gamma      = 0.017 ~ lognormal(log(0.015), 1)  # protein decay
param offset     = 8.9   ~ lognormal(log(8), 1)      # the signal without protein
param offset_sd  = 0.12                              # the spread of the first frame
param flux_noise = 0.3   ~ halfnormal(1)
param shot_noise = 0.2   ~ halfnormal(1)
param burst      = 1.1   ~ halfnormal(3)
param error      = 0.009 ~ halfnormal(0.1)

vary release ~ normal(onset, onset_sd)

# Both states are logarithms: of the mRNA times its translation rate, and of the protein plus the offset.
state F ~ normal(log_flux, flux_sd)
state S ~ normal(log(offset), offset_sd)

let released   = 1/(1 + exp((release - t/hour)/rise))
let background = offset*exp(-S)
let growth     = released*exp(F - S) - gamma*(1 - background)

# Release is more erratic than a smooth step, so the signal gets extra noise while cells switch on.
let switching = exp(-((t/hour - onset)/onset_sd)^2/2)

d(F) = -delta/hour*dt + flux_noise/sqrt(hour)*dW(flux)
d(S) = growth/hour*dt + shot_noise*sqrt(background/hour)*dW(shot) + burst*switching/sqrt(hour)*dW(burst)

observe gfp ~ lognormal(S, error)
