/** The joint prior of the estimated parameters. It may use density, and the modules below. */
package org.entromatch.inference.internal.density.prior;
