# One filter of London's measles with 5,000 particles in pomp. The arguments are R's library, the cases and the covariates.
args <- commandArgs(TRUE)
suppressMessages(library(pomp, lib.loc = args[1]))
set.seed(1)

step <- Csnippet("
  double year = t - floor(t), day = 365.25*year, rate[6], moved[6];
  int term = (day > 6.9 && day < 100.1) || (day > 114.9 && day < 199.1) || (day > 251.9 && day < 300.1) || (day > 307.9 && day < 356.1);
  double contact = R0*(term ? 1 + amplitude*0.2411/0.7589 : 1 - amplitude)*(1 - exp(-(gamma + mu)*dt))/dt;
  rate[0] = contact*rgammawn(sigmaSE, dt)/dt*pow(I + 2.9, 0.976)/pop;
  rate[2] = sigma;
  rate[4] = gamma;
  rate[1] = rate[3] = rate[5] = mu;
  reulermultinom(2, S, rate, dt, moved);
  reulermultinom(2, E, rate + 2, dt, moved + 2);
  reulermultinom(2, I, rate + 4, dt, moved + 4);
  S += rpois(((1 - cohort)*dt + (fabs(year - 251.0/365) < dt/2 ? cohort : 0))*birthrate) - moved[0] - moved[1];
  E += moved[0] - moved[2] - moved[3];
  I += moved[2] - moved[4] - moved[5];
  C += moved[4];")
measure <- Csnippet("
  double m = rho*C, sd = sqrt(m*(1 - rho + psi*psi*m)) + 1e-18;
  lik = pnorm(cases + 0.5, m, sd, 1, 0) - (cases > 0 ? pnorm(cases - 0.5, m, sd, 1, 0) : 0) + 1e-300;
  if (give_log) lik = log(lik);")
values <- c(R0 = 56.8, sigma = 28.9, gamma = 30.4, rho = 0.488, sigmaSE = 0.0878, psi = 0.116, cohort = 0.557, amplitude = 0.554, mu = 0.02)
model <- pomp(read.csv(args[2]), times = "time", t0 = 1950 - 2/365.25, covar = covariate_table(read.csv(args[3]), times = "time"),
  rinit = Csnippet("S = 100754; E = 175; I = 174; C = 0;"), rprocess = euler(step, delta.t = 1/365.25), dmeasure = measure,
  statenames = c("S", "E", "I", "C"), accumvars = "C", paramnames = names(values), params = values)
seconds <- system.time(filtered <- pfilter(model, Np = 5000))[["user.self"]]
cat(sprintf('{"cpu_seconds": %f, "loglik": %f}\n', seconds, logLik(filtered)))
