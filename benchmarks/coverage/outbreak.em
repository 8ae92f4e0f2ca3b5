# An outbreak from a few cases in a town, of which a share is reported.
param beta = 1.5 ~ lognormal(0.4, 0.2)
param removal = 0.5 ~ lognormal(-0.7, 0.2)
state S = 1997
state I = 3
S + I -> 2 I; beta*S*I/2000
I -> ; removal*I
observe y ~ negbinomial(0.5*I + 0.01, 10)
