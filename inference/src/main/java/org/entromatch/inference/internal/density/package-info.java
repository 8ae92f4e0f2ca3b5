/** Gaussians and other densities of unconstrained space. It may use the modules below. */
package org.entromatch.inference.internal.density;
