# An infection in a town of 3,000, from three cases. Time in weeks; an infection lasts a week on average.
param R0  = 1.6 ~ lognormal(0.5, 0.5)   # the people whom one case infects, at first
param rho = 0.3 ~ beta(2, 2)            # the share of cases that are reported
param recovery = 1
param N = 3000

state S = N - 3
state I = 3
state H = 0
reset H                                 # H counts the recoveries since the last row

infection: S + I -> 2 I; R0*recovery*S*I/N
removal:   I -> H;       recovery*I

observe cases ~ negbinomial(rho*H + 1e-6, 30)
