/** Results as people read them. It may use mcmc, run, and the modules below. */
package org.entromatch.inference.internal.text;
