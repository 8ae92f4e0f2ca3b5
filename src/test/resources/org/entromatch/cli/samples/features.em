# Every kind of statement.
param N = 3
param k = 0.5 ~ lognormal(0, 1) in [0.01, inf]
param g ~ gamma(2, 3)
param half = log(2)/k
input dose = 1
vary gain ~ lognormal(0, 0.2)
size 10
start at -1
for i in 0..N-1 {
  state x[i] ~ normal(1 - i, 0.3)
  d(x[i]) = (gain/(1 + x[(i+1) % N]^2) - if(i > 0 and t < 2, x[i-1], 0))*dt + 0.1*dW(w[i])
}
state A = B + 1
state B = 2
state C ~ poisson(4)
bind: 2 A -> B; k*A*max(A - 1, 0)
-> A; dose*exp(-t/half)
let total = sum(j in 0..N-1, x[j])
at 0.5: A = A + dose, B = 0
when t % 2 > 1 after start: B = B/2
report total
observe y ~ normal(total, g)
observe z ~ lognormal(log(A + 1), 0.1)
