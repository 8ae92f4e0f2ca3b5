# Bursts of nascent RNA, which is spliced and then decays. Time is in mean waits for a burst.
param burst    = 3   ~ lognormal(1.5, 1)   # molecules in a burst, on average
param splicing = 2.5 ~ lognormal(0, 1)
param decay    = 1   ~ lognormal(0, 1)
input depth = 1                            # the share of a cell's molecules that is sequenced

start steady
state U = 0
state S = 0

-> geometric(burst) U; 1
U -> S;                splicing*U
S -> ;                 decay*S

observe unspliced ~ binomial(U, depth)
observe spliced   ~ binomial(S, depth)
