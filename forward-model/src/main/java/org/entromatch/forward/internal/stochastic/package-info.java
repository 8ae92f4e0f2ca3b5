/**
 * Ensembles of sample paths, and the choice of their method and step. It may use closure, compile, dynamics, expression,
 * network, process, and the modules below.
 */
package org.entromatch.forward.internal.stochastic;
