/** Results as people read them. It may use run, sample, sample.mcmc, and the modules below. */
package org.entromatch.inference.internal.run.text;
