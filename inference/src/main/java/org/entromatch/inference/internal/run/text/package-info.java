/** Results as text: for people, and as tables and JSON. It may use run, run.findings, sample, sample.mcmc, and the modules below. */
package org.entromatch.inference.internal.run.text;
