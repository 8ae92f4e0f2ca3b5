/** The likelihood of snapshots under a mixture of Gaussians. It may use density, likelihood, and the modules below. */
package org.entromatch.inference.internal.mixture;
