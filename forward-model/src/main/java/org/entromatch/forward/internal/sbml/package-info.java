/**
 * Reads SBML, and writes it in the model language. It may use expression, network, observation, prior, and the modules
 * below.
 */
package org.entromatch.forward.internal.sbml;
