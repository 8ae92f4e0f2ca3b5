# A promoter that switches, seen through an abundant fluorescent protein. Time is in protein lifetimes.
param kon  = 0.4   ~ lognormal(0, 1.5)
param koff = 0.7   ~ lognormal(0, 1.5)
param k    = 50000 ~ lognormal(11, 1)

start steady
state G = 0
state P = 0

-> G;  kon*(1 - G)
G -> ; koff*G
-> P;  k*G
P -> ; P

# The background and its noise are known from unstained cells.
observe light ~ normal(P + 4000, 2000)
