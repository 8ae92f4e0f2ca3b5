# nlmixr2's point estimate by FOCEi, compiling included, from our model's values. The arguments are the problem and its data.
args <- commandArgs(TRUE)
suppressMessages(library(nlmixr2))

phenobarbital <- function() {
  ini({
    tcl <- -5.02; tv <- 0.35; error <- 2.76
    eta.cl + eta.v ~ c(0.24, 0.184, 0.16)
  })
  model({
    cl <- exp(tcl + eta.cl); v <- exp(tv + eta.v)
    d/dt(amount) <- -cl/v*amount
    cp <- amount/v
    cp ~ add(error)
  })
}

warfarin <- function() {
  ini({
    tktr <- 0.439; tka <- -0.262; tcl <- -1.97; tv <- 2.01; tec50 <- -0.0938; tkout <- -2.94; te0 <- 4.57; todds <- 3.44
    eta.ktr ~ 0.79; eta.ka ~ 0.018; eta.cl ~ 0.069; eta.v ~ 0.046; eta.ec50 ~ 0.19; eta.kout ~ 0.0036; eta.e0 ~ 0.0028; eta.odds ~ 0.063
    relative <- 0.12; absolute <- 0.805; error <- 3.6
  })
  model({
    ktr <- exp(tktr + eta.ktr); ka <- exp(tka + eta.ka); cl <- exp(tcl + eta.cl); v <- exp(tv + eta.v)
    ec50 <- exp(tec50 + eta.ec50); kout <- exp(tkout + eta.kout); e0 <- exp(te0 + eta.e0); odds <- exp(todds + eta.odds)
    cp <- center/v
    effect(0) <- e0
    d/dt(depot) <- -ktr*depot
    d/dt(gut) <- ktr*depot - ka*gut
    d/dt(center) <- ka*gut - cl*cp
    d/dt(effect) <- kout*(e0*(1 - cp/(ec50 + cp)*odds/(1 + odds)) - effect)
    cp ~ prop(relative) + add(absolute)
    effect ~ add(error) | pca
  })
}

rxode2::setRxThreads(2)
used <- system.time(nlmixr2(get(args[1]), read.csv(args[2]), "focei", list(print = 0)))
cat(sprintf('\n{"cpu_seconds": %f}\n', sum(used[-3])))
