/**
 * A model compiled once, to be bound to many data sets. It may use likelihood, marginal, mixture, particle, projection,
 * and the modules below.
 */
package org.entromatch.inference.internal.compiled;
