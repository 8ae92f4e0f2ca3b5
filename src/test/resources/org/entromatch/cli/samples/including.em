include "features.xml"
param k ~ loguniform(0.01, 10)
state B = 2
observe y ~ normal(A, 0.1)
