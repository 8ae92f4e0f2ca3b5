"""Small models whose answers are known."""

import pandas as pd

MEAN = "param k = 1 ~ normal(0, 10)\nstate x = k\nobserve y ~ normal(x, 1)"
DECAY = "param g = 1 ~ lognormal(0, 1)\nstate x = 10\nd(x) = -g*x*dt\nobserve y ~ normal(x, 0.5)"
POISSON = "param k = 1 ~ gamma(2, 0.5)\nstart steady\nstate M = 0\n-> M; k\nM -> ; M\nobserve mrna = M"
FRAME = pd.DataFrame({"time": [1, 2, 3, 4], "y": [1.2, 0.4, 2.1, 1.0]})
