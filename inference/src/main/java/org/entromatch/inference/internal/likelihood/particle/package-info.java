/**
 * An unbiased estimate of the likelihood by a guided particle filter. It may use density, likelihood, and the modules
 * below.
 */
package org.entromatch.inference.internal.likelihood.particle;
