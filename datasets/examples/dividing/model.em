# A gene in a growing culture. Time is in cell cycles, and an mRNA lives for one on average.
param kon  = 1.5 ~ lognormal(0, 1)
param koff = 3   ~ lognormal(1, 1)
param ksyn = 40  ~ lognormal(4, 1)

start steady unsynchronised
state copies = 1
state G = 0
state M = 0

-> G;  kon*(copies - G)
G -> ; koff*G
-> M;  ksyn*G
M -> ; M

every 1 from 0.4: copies = 2, G = 2*G
every 1: copies = 1, G ~ binomial(1, G/2), M ~ binomial(M, 0.5)

observe mrna = M
