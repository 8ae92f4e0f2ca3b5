/** The exact likelihood from the master equation. It may use likelihood, and the modules below. */
package org.entromatch.inference.internal.likelihood.projection;
