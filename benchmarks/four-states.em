# A promoter with four states, whose very fast closing a stress signal stops. Time is in minutes.
param t0    = 2.7  ~ lognormal(1, 0.5)
param k12   = 1.3  ~ lognormal(0, 1)
param shut  = 2e5  ~ lognormal(12, 1)
param gain  = 4    ~ lognormal(1.4, 0.5)
param span  = 8    ~ lognormal(2, 0.5)
param k23   = 0.5  ~ lognormal(0, 1)
param k32   = 0.6  ~ lognormal(0, 1)
param k34   = 0.3  ~ lognormal(-1, 1)
param k43   = 0.8  ~ lognormal(0, 1)
param basal = 0.05 ~ lognormal(-3, 1)
param low   = 3    ~ lognormal(1, 1)
param high  = 30   ~ lognormal(3, 1)
param decay = 0.25 ~ lognormal(-1, 1)
let s = max(t - t0, 0)
let signal = (s/(s + 0.05))^3/(1 + (s/span)^6)
start steady
state A = 1
state B = 0
state C = 0
state D = 0
state M = 0
A -> B; k12*A
B -> A; max(0, shut*(1 - gain*signal))*B
B -> C; k23*B
C -> B; k32*C
C -> D; k34*C
D -> C; k43*D
-> M; basal + low*C + high*D
M -> ; decay*M
observe mrna = M
