# A stiff signalling network of 4 N + 2 species, without noise. Each kinase is switched on by an earlier one through a
# short-lived complex, and off by one phosphatase that all share. Some feed back on others.
param N = 125
param bind     = 100  ~ lognormal(4.6, 1)
param release  = 1000 ~ lognormal(6.9, 1)
param turnover = 2    ~ lognormal(0.7, 1)
param removal  = 1    ~ lognormal(0, 1)
param decay    = 0.01 ~ lognormal(-4.6, 1)

state signal = 10
state phosphatase = 10
for i in 0..N-1 {
  state off[i] = 10
  state held[i] = 0
  state on[i] = 0
  state caught[i] = 0
  on[i] + phosphatase -> caught[i]; bind*on[i]*phosphatase
  caught[i] -> on[i] + phosphatase; release*caught[i]
  caught[i] -> off[i] + phosphatase; removal*caught[i]
  on[i] -> off[i]; decay*on[i]*on[(37*i + 11) % N]
}
signal -> ; decay*signal
off[0] -> held[0]; turnover*signal*off[0]
held[0] -> on[0]; turnover*held[0]
for i in 1..N-1 {
  off[i] + on[floor((i - 1)/2)] -> held[i]; bind*off[i]*on[floor((i - 1)/2)]
  held[i] -> off[i] + on[floor((i - 1)/2)]; release*held[i]
  held[i] -> on[i] + on[floor((i - 1)/2)]; turnover*held[i]
}
observe first ~ normal(on[0], 0.1)
observe middle ~ normal(on[floor(N/4)], 0.1)
observe last ~ normal(on[N-1], 0.1)
