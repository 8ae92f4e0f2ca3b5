# A promoter that switches on and off, and makes mRNA while it is on. Time is in mRNA lifetimes.
param kon  = 0.25 ~ lognormal(0, 1.5)   # how often a burst begins
param koff = 0.4  ~ lognormal(0, 1.5)   # how soon it ends
param ksyn = 30   ~ lognormal(3.5, 1)   # molecules made in a lifetime, while on
let burst = ksyn/koff

start steady
state G = 0
state M = 0

-> G;   kon*(1 - G)
G -> ;  koff*G
-> M;   ksyn*G
M -> ;  M

observe mrna = M
