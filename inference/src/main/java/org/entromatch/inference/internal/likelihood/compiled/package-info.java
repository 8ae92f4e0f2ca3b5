/**
 * A model compiled once, to be bound to many data sets. It may use likelihood, likelihood.marginal,
 * likelihood.mixture, likelihood.particle, likelihood.projection, and the modules below.
 */
package org.entromatch.inference.internal.likelihood.compiled;
