# Measles in London from 1950 to 1963, with the model and estimates of He, Ionides and King (2010). Time is in years.
param R0        = 56.8   ~ loguniform(5, 150)
param sigma     = 28.9   ~ loguniform(10, 200)     # the rate of becoming infectious
param gamma     = 30.4   ~ loguniform(10, 300)     # the rate of recovery
param rho       = 0.488  ~ uniform(0, 1)           # the share of cases that is reported
param sigmaSE   = 0.0878 ~ loguniform(0.005, 0.5)  # noise in transmission
param psi       = 0.116  ~ loguniform(0.01, 1)     # noise in reporting
param cohort    = 0.557  ~ uniform(0, 1)           # the share of children who enter as the school year begins
param amplitude = 0.554  ~ uniform(0, 1)           # the effect of school terms
param mu = 0.02                                    # the death rate

input pop = 3.4e6 linear
input birthrate = 55000 linear

start at 1950 - 2/365.25
step 1/365.25

state S = 100754
state E = 175
state I = 174
state C = 0
reset C

let day = (t % 1)*365.25
let term = (day > 6.9 and day < 100.1) or (day > 114.9 and day < 199.1) or (day > 251.9 and day < 300.1) or (day > 307.9 and day < 356.1)
let beta = R0*if(term, 1 + amplitude*0.2411/0.7589, 1 - amplitude)*(1 - exp(-(gamma + mu)*dt))/dt

birth:     -> S;   (1 - cohort + if(abs(t % 1 - 251/365) < dt/2, cohort/dt, 0))*birthrate
infection: S -> E; beta*gamma_noise(sigmaSE)*(I + 2.9)^0.976/pop*S
onset:     E -> I; sigma*E
recovery:  I -> C; gamma*I
S -> ; mu*S
E -> ; mu*E
I -> ; mu*I

observe cases ~ rounded_normal(rho*C, sqrt(rho*C*(1 - rho + psi^2*rho*C)))
