# Rare bursts, which make counts very skewed.
param k = 0.7 ~ lognormal(-0.35, 0.5)
param b = 8 ~ lognormal(2, 0.5)
start steady
state M = 0
-> geometric(b) M; k
M -> ; M
observe y = M
