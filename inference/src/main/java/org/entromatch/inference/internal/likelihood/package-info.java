/** Likelihood methods. It may use density, and the modules below. */
package org.entromatch.inference.internal.likelihood;
