# Births and deaths in numbers that are nearly Gaussian.
param k = 20 ~ lognormal(3, 0.3)
param g = 0.5 ~ lognormal(-0.7, 0.3)
state M = 10
-> M; k
M -> ; g*M
observe y ~ normal(M, 2)
