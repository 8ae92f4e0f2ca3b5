/** A fit's settings and results, as records. It may use analysis, mcmc, optimize, sampling, and the modules below. */
package org.entromatch.inference.internal.run;
