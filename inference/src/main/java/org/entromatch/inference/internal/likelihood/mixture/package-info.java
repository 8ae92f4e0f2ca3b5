/** The likelihood of snapshots under a mixture of Gaussians. It may use likelihood, and the modules below. */
package org.entromatch.inference.internal.likelihood.mixture;
