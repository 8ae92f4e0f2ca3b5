/**
 * The likelihood of a deterministic model whose cells differ, with their effects integrated out. It may use density,
 * likelihood, search, and the modules below.
 */
package org.entromatch.inference.internal.likelihood.marginal;
