/** Reads the model language. It may use expression, network, observation, prior, sbml, and the modules below. */
package org.entromatch.forward.internal.language;
