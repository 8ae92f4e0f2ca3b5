# A ring of N genes, each repressed by the next, in log concentrations. Each gene has five parameters.
param N = 3
for i in 0..N-1 {
  param beta[i]   = 1   ~ lognormal(0, 1)
  param k[i]      = 0.5 ~ lognormal(log(0.5), 1)
  param n[i]      = 2   ~ lognormal(log(2), 0.3)
  param lambda[i] = 0.3 ~ lognormal(log(0.3), 1)
  param D[i]      = 0.02 ~ lognormal(log(0.02), 1)
  state rho[i] ~ normal(1 - i % 3, 0.2)
  d(rho[i]) = (beta[i]*exp(-rho[i])/(1 + exp(n[i]*(rho[(i+1) % N] - log(k[i])))) - lambda[i])*dt + sqrt(D[i])*dW(w[i])
  observe c[i] ~ lognormal(rho[i], 0.1)
}
