# A slow promoter at rest: silent cells beside active ones.
param kon  = 0.3 ~ lognormal(-1.2, 0.5)
param koff = 0.5 ~ lognormal(-0.7, 0.5)
param ksyn = 15  ~ lognormal(2.7, 0.3)
start steady
state G = 0
state M = 0
-> G; kon*(1 - G)
G -> ; koff*G
-> M; ksyn*G
M -> ; M
observe y = M
