# Subjects in whom a level decays, each at its own rate.
param rate   = 0.3 ~ lognormal(-1, 1)
param spread = 0.3 ~ halfnormal(1)
param error  = 0.4 ~ halfnormal(1)
vary k ~ lognormal(log(rate), spread)
state x = 10
d(x) = -k*x*dt
observe y ~ normal(x, error)
