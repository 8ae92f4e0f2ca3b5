# A diffusion in a lopsided well, whose Gaussian moments are biased.
param k = 1 ~ lognormal(0, 0.3)
param s = 1.2 ~ lognormal(0.2, 0.2)
state x ~ normal(0, 0.3)
d(x) = k*(1 - exp(x))*dt + s*dW(a)
observe y ~ normal(x, 0.2)
