/**
 * Phase diagrams over a grid of parameter values. It may use check, dynamics, network, stability, stochastic, and the
 * modules below.
 */
package org.entromatch.forward.internal.scan;
